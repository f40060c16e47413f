package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import org.jspecify.annotations.Nullable;

/** One entry of a map. The key is what follows the type's code; the type is null where the code is unknown. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Field(long code, @Nullable FieldType type, byte[] key, byte[] value) {
    public static final byte[] NO_KEY = {};

    public static Field of(FieldType type, byte[] key, byte[] value) {
        return new Field(type.code, type, key, value);
    }

    public static Field of(FieldType type, byte[] value) {
        return of(type, NO_KEY, value);
    }

    public boolean isSignature() {
        return type == FieldType.PARTIAL_SIG || type == FieldType.TAP_KEY_SIG || type == FieldType.TAP_SCRIPT_SIG;
    }

    /** No two fields of a map have the same. */
    public ByteKey identity() {
        return new ByteKey(new ByteWriter(1 + key.length).compact(code).put(key).toBytes());
    }

    void writeTo(ByteWriter out) {
        out.compact((long) ByteWriter.compactSize(code) + key.length)
                .compact(code)
                .put(key)
                .sized(value);
    }
}
