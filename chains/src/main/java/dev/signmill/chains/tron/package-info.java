/** TRON's transactions, which are immutable. */
@NullMarked
package dev.signmill.chains.tron;

import org.jspecify.annotations.NullMarked;
