/** TRON's addresses and transactions. Everything here is immutable. */
@NullMarked
package dev.signmill.chains.tron;

import org.jspecify.annotations.NullMarked;
