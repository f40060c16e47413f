/**
 * MuSig2 (BIP-327): several signers make one BIP-340 signature, under one key that none of them can use alone.
 *
 * <ol>
 *   <li>Once: all agree on an {@link dev.signmill.crypto.musig.AggregateKey}.
 *   <li>Each makes a {@link dev.signmill.crypto.musig.SecretNonce}, and sends its public nonce.
 *   <li>Each signs in a {@link dev.signmill.crypto.musig.MusigSession}, and anyone adds the partial signatures up.
 * </ol>
 *
 * <p>What travels is bytes, as the BIP has them. Every type is thread-safe.
 */
@NullMarked
package dev.signmill.crypto.musig;

import org.jspecify.annotations.NullMarked;
