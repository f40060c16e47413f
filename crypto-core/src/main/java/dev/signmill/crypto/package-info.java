/**
 * secp256k1 for the JVM.
 *
 * <ul>
 *   <li>Sign and verify with {@link dev.signmill.crypto.Ecdsa}, {@link dev.signmill.crypto.Schnorr} and {@link
 *       dev.signmill.crypto.Taproot}; agree on keys with {@link dev.signmill.crypto.Ecdh}.
 *   <li>Run many of those operations at once on an {@link dev.signmill.crypto.Engine}.
 *   <li>Build other schemes from {@link dev.signmill.crypto.Scalar} and {@link dev.signmill.crypto.Point}.
 * </ul>
 *
 * <p>Every type here is thread-safe. Byte arrays are big-endian, and are copied on the way in and out. Parsing returns
 * an empty {@code Optional} for bad input; an argument of the wrong length throws {@code IllegalArgumentException}.
 */
@NullMarked
package dev.signmill.crypto;

import org.jspecify.annotations.NullMarked;
