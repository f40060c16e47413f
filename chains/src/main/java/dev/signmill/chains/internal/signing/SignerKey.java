package dev.signmill.chains.internal.signing;

import dev.signmill.crypto.NonZeroPoint;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The public facts of the signing key. Thread-safe. Keep one with each key: it remembers the key's addresses. */
public final class SignerKey {
    private record Memo(Object value, @Nullable Memo next) {}

    private final NonZeroPoint publicKey;
    private final boolean compressed;
    private final boolean hd;
    private final int fingerprint;

    /** One entry for each class. Threads may race and compute one twice: the record's fields are final. */
    private @Nullable Memo memos;

    /** The fingerprint is BIP-32's, of this very key, big-endian; it is read only if the key is HD. */
    public SignerKey(NonZeroPoint publicKey, boolean compressed, boolean hd, int fingerprint) {
        this.publicKey = publicKey;
        this.compressed = compressed;
        this.hd = hd;
        this.fingerprint = fingerprint;
    }

    /** A compressed key with no children. */
    public static SignerKey single(NonZeroPoint publicKey) {
        return new SignerKey(publicKey, true, false, 0);
    }

    public NonZeroPoint publicKey() {
        return publicKey;
    }

    public boolean compressed() {
        return compressed;
    }

    public boolean hd() {
        return hd;
    }

    public int fingerprint() {
        return fingerprint;
    }

    /** The one value of this class that depends only on the public key, computed on first use. */
    public <T> T remembered(Class<T> type, Function<NonZeroPoint, T> compute) {
        Memo first = memos;
        for (Memo memo = first; memo != null; memo = memo.next) {
            if (type.isInstance(memo.value)) {
                return type.cast(memo.value);
            }
        }
        T value = compute.apply(publicKey);
        memos = new Memo(value, first);
        return value;
    }
}
