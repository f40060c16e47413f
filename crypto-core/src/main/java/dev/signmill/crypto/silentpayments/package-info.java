/**
 * Silent payments (BIP-352): one published address, and a fresh Taproot output for each payment, which only the receiver can
 * link to it. {@link dev.signmill.crypto.silentpayments.SilentSender} makes the outputs, and {@link
 * dev.signmill.crypto.silentpayments.SilentScanner} finds them.
 *
 * <p>A transaction's id is hex, as nodes and explorers print it. Every type is thread-safe.
 */
@NullMarked
package dev.signmill.crypto.silentpayments;

import org.jspecify.annotations.NullMarked;
