package dev.signmill.keystore;

import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.internal.sealing.HmacSha512;
import dev.signmill.keystore.internal.sealing.Secrets;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;

/**
 * A BIP-32 extended private key. Thread-safe. It prints redacted, and its owner wipes it.
 *
 * <p>It is exchanged as the 74 bytes that follow the version in BIP-32's serialization: depth, parent fingerprint, child
 * number, chain code and key. The key-formats module turns those into {@code xprv} and {@code xpub} strings, and back.
 */
public final class ExtendedKey {
    static final int SIZE = 74;

    /** Depth, parent fingerprint and child number. */
    static final int POSITION_SIZE = 9;

    private static final int CHAIN_CODE_SIZE = 32;

    private final SigningKey key;
    private final byte[] chainCode;
    private long chainCodeFold;
    private final int depth;
    private final int childNumber;

    /** Lazy, since signing never needs it. */
    private final IntSupplier parentFingerprint;

    private ExtendedKey(SigningKey key, byte[] chainCode, int depth, int childNumber, IntSupplier parentFingerprint) {
        this.key = key;
        this.chainCode = chainCode;
        chainCodeFold = fold(chainCode);
        this.depth = depth;
        this.childNumber = childNumber;
        this.parentFingerprint = parentFingerprint;
    }

    /** The master key of a seed of 16 to 64 bytes. */
    public static ExtendedKey fromSeed(byte[] seed) {
        if (seed.length < 16 || seed.length > 64) {
            throw new IllegalArgumentException("a seed must be 16 to 64 bytes, not " + seed.length);
        }
        byte[][] halves;
        try (HmacSha512 hmac = new HmacSha512()) {
            halves = halves(hmac.of("Bitcoin seed".getBytes(StandardCharsets.US_ASCII), seed));
            hmac.requireKnownAnswer();
        }
        SigningKey master = SigningKey.fromBytes(halves[0]).orElseThrow();
        Secrets.wipe(halves[0]);
        return new ExtendedKey(master, halves[1], 0, 0, () -> 0);
    }

    /** Reads the 74 bytes. Empty unless they are a private key that BIP-32 calls valid. */
    public static Optional<ExtendedKey> fromBytes(byte[] bytes) {
        if (bytes.length != SIZE || bytes[POSITION_SIZE + CHAIN_CODE_SIZE] != 0) {
            return Optional.empty();
        }
        if (bytes[0] == 0 && ByteBuffer.wrap(bytes).getLong(1) != 0) {
            return Optional.empty();
        }
        byte[] secret = Arrays.copyOfRange(bytes, SIZE - 32, SIZE);
        Optional<SigningKey> key = SigningKey.fromBytes(secret);
        Secrets.wipe(secret);
        return key.map(found -> of(found, Arrays.copyOfRange(bytes, POSITION_SIZE, POSITION_SIZE + 32), bytes));
    }

    /** Takes the key and the chain code over. */
    static ExtendedKey of(SigningKey key, byte[] chainCode, byte[] position) {
        ByteBuffer in = ByteBuffer.wrap(position);
        int fingerprint = in.getInt(1);
        return new ExtendedKey(key, chainCode, Byte.toUnsignedInt(position[0]), in.getInt(5), () -> fingerprint);
    }

    /** The key at this position. It is wiped with this object. */
    public SigningKey key() {
        return key;
    }

    /** A new key at the path below this one, for the caller to wipe. */
    public ExtendedKey derive(KeyPath path) {
        ExtendedKey current = copy();
        try (HmacSha512 hmac = new HmacSha512()) {
            for (int i = 0; i < path.length(); i++) {
                ExtendedKey parent = current;
                try {
                    current = parent.child(path.step(i), hmac);
                } finally {
                    parent.wipe();
                }
            }
            hmac.requireKnownAnswer();
        } catch (IllegalStateException damaged) {
            current.wipe();
            throw damaged;
        }
        return current;
    }

    private ExtendedKey copy() {
        byte[] code = chainCode.clone();
        requireIntact();
        return new ExtendedKey(Secrets.copy(key), code, depth, childNumber, parentFingerprint);
    }

    /** BIP-32 has no child where the hash is n or more or the sum is zero; finding one takes 2^127 tries. */
    ExtendedKey child(int number, HmacSha512 hmac) {
        if (depth == KeyPath.MAX_DEPTH) {
            throw new IllegalArgumentException("the path leads deeper than BIP-32's " + KeyPath.MAX_DEPTH + " levels");
        }
        byte[] publicKey = key.publicKey().toBytes();
        byte[] data = ByteBuffer.allocate(37).put(publicKey).putInt(number).array();
        if (number < 0) {
            putSecret(data, 0);
        }
        byte[][] halves = halves(hmac.of(chainCode, data));
        Scalar tweak = Scalar.fromBytes(halves[0]).orElseThrow();
        try {
            requireIntact();
            SigningKey child = key.tweakAdd(tweak).orElseThrow();
            return new ExtendedKey(child, halves[1], depth + 1, number, () -> fingerprint(publicKey));
        } finally {
            tweak.wipe();
            Secrets.wipe(data, halves[0]);
        }
    }

    /** The 74 bytes of the private form, for the caller to wipe. */
    public byte[] toBytes() {
        byte[] bytes = toPublicBytes();
        putSecret(bytes, SIZE - 33);
        return bytes;
    }

    /** The 74 bytes of the public form. With any unhardened child's secret, they reveal this key. */
    public byte[] toPublicBytes() {
        byte[] bytes = ByteBuffer.allocate(SIZE)
                .put(position())
                .put(chainCode)
                .put(key.publicKey().toBytes())
                .array();
        // Throws if this has been wiped, which has zeroed the chain code.
        key.secret().wipe();
        requireIntact();
        return bytes;
    }

    int depth() {
        return depth;
    }

    int childNumber() {
        return childNumber;
    }

    byte[] position() {
        return ByteBuffer.allocate(POSITION_SIZE)
                .put((byte) depth)
                .putInt(parentFingerprint.getAsInt())
                .putInt(childNumber)
                .array();
    }

    /** Not a copy. */
    byte[] chainCode() {
        requireIntact();
        return chainCode;
    }

    /** Overwrites the key and the chain code. */
    public void wipe() {
        key.wipe();
        Secrets.wipe(chainCode);
        chainCodeFold = 0;
    }

    @Override
    public String toString() {
        return "ExtendedKey[redacted]";
    }

    /** A zero byte, then the secret. */
    private void putSecret(byte[] out, int at) {
        byte[] secret = Secrets.bytesOf(key);
        out[at] = 0;
        System.arraycopy(secret, 0, out, at + 1, secret.length);
        Secrets.wipe(secret);
    }

    /** It shows a flipped bit, and is as secret as the chain code. */
    private static long fold(byte[] code) {
        ByteBuffer words = ByteBuffer.wrap(code);
        return words.getLong(0) ^ words.getLong(8) ^ words.getLong(16) ^ words.getLong(24);
    }

    /** After the chain code was used: a flipped bit stays, so none had flipped by then. */
    private void requireIntact() {
        if (fold(chainCode) != chainCodeFold) {
            throw new IllegalStateException(
                    "an HD key has changed in memory; restart the process, and test the machine");
        }
    }

    /** Wipes the hash. */
    private static byte[][] halves(byte[] hash) {
        byte[][] halves = {Arrays.copyOf(hash, 32), Arrays.copyOfRange(hash, 32, 64)};
        Secrets.wipe(hash);
        return halves;
    }

    private static int fingerprint(byte[] publicKey) {
        try {
            RIPEMD160Digest ripemd = new RIPEMD160Digest();
            ripemd.update(MessageDigest.getInstance("SHA-256").digest(publicKey), 0, 32);
            byte[] hash = new byte[ripemd.getDigestSize()];
            ripemd.doFinal(hash, 0);
            return ByteBuffer.wrap(hash).getInt();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
