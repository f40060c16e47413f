/** What a transaction does, in terms that all chains share. Everything here is immutable and thread-safe. */
@NullMarked
package dev.signmill.chains;

import org.jspecify.annotations.NullMarked;
