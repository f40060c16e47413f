package dev.signmill.keystore;

import java.util.Optional;

/**
 * Guards a store's 32-byte data key. {@link Passphrase} and {@link Pkcs11Wrapper} are two; implement this to use a KMS.
 *
 * <p>A store unwraps once when it opens, and again, on any thread, only if another process has replaced the data key. An
 * exception from either method reaches the caller as it is. It must be thread-safe. The store keeps it until it
 * closes, and never closes it.
 */
public interface KeyWrapper {
    /**
     * Encrypts the data key, to at most 65,535 bytes. Do not keep the array: it is wiped afterwards.
     *
     * @param context names the store; pass it as the associated data or encryption context
     */
    byte[] wrap(byte[] dataKey, byte[] context);

    /** The data key, in a new array that the store will wipe; empty if this wrapper did not make these bytes. */
    Optional<byte[]> unwrap(byte[] wrapped, byte[] context);
}
