/** TRON's transactions. Only the bytes that are hashed are decoded. */
@NullMarked
package dev.signmill.chains.internal.tron;

import org.jspecify.annotations.NullMarked;
