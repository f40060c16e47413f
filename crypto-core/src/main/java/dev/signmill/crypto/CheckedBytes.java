package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.Checksum;

/** Public bytes that may be kept for long. Each reader gets a copy, and it is the copy that is checked. Immutable. */
final class CheckedBytes {
    private final byte[] bytes;
    private final long checksum;

    /** Takes the bytes over: a multiple of eight. */
    CheckedBytes(byte[] bytes) {
        this.bytes = bytes;
        checksum = Checksum.of(bytes);
    }

    /** Fills an array of the same length. */
    byte[] copyTo(byte[] out) {
        System.arraycopy(bytes, 0, out, 0, out.length);
        if (Checksum.of(out) != checksum) {
            throw UnusableValue.damaged();
        }
        return out;
    }
}
