package dev.signmill.chains.internal.bitcoin.transaction;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes as the key of a map. Being comparable keeps a {@code HashMap} fast when a caller makes the hashes collide. */
public final class ByteKey implements Comparable<ByteKey> {
    private final byte[] bytes;

    public ByteKey(byte[] bytes) {
        this.bytes = bytes;
    }

    @Override
    public int compareTo(ByteKey other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ByteKey key && Arrays.equals(bytes, key.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }
}
