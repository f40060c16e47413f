package dev.signmill.chains.internal.signing;

import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.SignatureNeed.Method;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The public facts of the signing key. Thread-safe. Keep one with each key: it remembers the key's addresses. */
public final class SignerKey {
    private record Memo(Object value, @Nullable Memo next) {}

    private static final Set<Method> ALL_METHODS = Set.of(Method.values());

    private final NonZeroPoint publicKey;
    private final boolean compressed;
    private final boolean hd;
    private final int fingerprint;
    private final int depth;
    private final int childNumber;
    private final Set<Method> methods;

    /** One entry for each class. Threads may race and compute one twice: the record's fields are final. */
    private @Nullable Memo memos;

    private SignerKey(
            NonZeroPoint publicKey,
            boolean compressed,
            boolean hd,
            int fingerprint,
            int depth,
            int child,
            Set<Method> methods) {
        this.publicKey = publicKey;
        this.compressed = compressed;
        this.hd = hd;
        this.fingerprint = fingerprint;
        this.depth = depth;
        childNumber = child;
        this.methods = methods;
    }

    /** A compressed key with no children. */
    public static SignerKey single(NonZeroPoint publicKey) {
        return single(publicKey, true);
    }

    public static SignerKey single(NonZeroPoint publicKey, boolean compressed) {
        return new SignerKey(publicKey, compressed, false, 0, 0, 0, ALL_METHODS);
    }

    /** A BIP-32 key. Its depth and child number, both 0 for a master key, place it on the paths that a PSBT states. */
    public static SignerKey extended(NonZeroPoint publicKey, int depth, int childNumber) {
        int fingerprint = ByteBuffer.wrap(new BitcoinHashes().hash160(publicKey.toBytes()))
                .getInt();
        return new SignerKey(publicKey, true, true, fingerprint, depth, childNumber, ALL_METHODS);
    }

    /** The same key, which can never sign in any other way. Nor can its children. */
    public SignerKey limitedTo(Set<Method> allowed) {
        return new SignerKey(publicKey, compressed, hd, fingerprint, depth, childNumber, Set.copyOf(allowed));
    }

    public boolean signsBy(Method method) {
        return methods.contains(method);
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

    /** BIP-32's, of this very key, big-endian. Only for an HD key. */
    public int fingerprint() {
        return fingerprint;
    }

    public int depth() {
        return depth;
    }

    /** With the top bit set if hardened. */
    public int childNumber() {
        return childNumber;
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
