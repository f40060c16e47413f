package dev.signmill.keystore;

import dev.signmill.keystore.internal.sealing.Sealer;
import dev.signmill.keystore.internal.sealing.Secrets;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/**
 * Wraps the data key under a passphrase, by Argon2id with 64 MiB, three passes and four lanes (RFC 9106's second
 * choice). Thread-safe. Close it after the store, or sooner if the store need not outlive another process's rekey.
 */
public final class Passphrase implements KeyWrapper, AutoCloseable {
    private static final byte[] MAGIC = "argon2id".getBytes(StandardCharsets.US_ASCII);
    private static final int MEMORY_KIB = 64 << 10;
    private static final int PASSES = 3;
    private static final int LANES = 4;
    private static final int SALT_SIZE = 16;
    private static final int CLEAR_SIZE = MAGIC.length + 3 * Integer.BYTES + SALT_SIZE;

    // What a file may ask for. Later releases can raise the cost this far without a new format.
    private static final int MAX_MEMORY_KIB = 2 << 20;
    private static final int MAX_PASSES_OR_LANES = 16;

    private final byte[] utf8;
    private boolean closed;

    private Passphrase(byte[] utf8) {
        this.utf8 = utf8;
    }

    /**
     * Copies the characters, in Unicode form NFKC so that they match however a keyboard composes them. Normalizing text
     * that is not ASCII leaves a {@code String} that cannot be wiped.
     *
     * @throws IllegalArgumentException if there are none
     */
    public static Passphrase of(char[] passphrase) {
        if (passphrase.length == 0) {
            throw new IllegalArgumentException("the passphrase is empty");
        }
        CharBuffer text = CharBuffer.wrap(passphrase);
        if (text.chars().anyMatch(c -> c > 0x7F)) {
            text = CharBuffer.wrap(Normalizer.normalize(text, Normalizer.Form.NFKC));
        }
        ByteBuffer bytes = ByteBuffer.allocate(3 * text.length());
        boolean malformed =
                StandardCharsets.UTF_8.newEncoder().encode(text, bytes, true).isError();
        byte[] utf8 = Arrays.copyOf(bytes.array(), malformed ? 0 : bytes.position());
        Secrets.wipe(bytes.array());
        if (malformed) {
            throw new IllegalArgumentException("the passphrase is not valid Unicode");
        }
        return new Passphrase(utf8);
    }

    @Override
    public byte[] wrap(byte[] dataKey, byte[] context) {
        byte[] clear = ByteBuffer.allocate(CLEAR_SIZE)
                .put(MAGIC)
                .putInt(MEMORY_KIB)
                .putInt(PASSES)
                .putInt(LANES)
                .put(Secrets.randomBytes(SALT_SIZE))
                .array();
        Sealer sealer = derive(clear);
        try {
            return sealer.seal(context, clear, dataKey);
        } finally {
            sealer.wipe();
        }
    }

    @Override
    public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
        if (wrapped.length < CLEAR_SIZE || !Arrays.equals(wrapped, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new StoreException(
                    StoreException.Reason.WRONG_PASSPHRASE,
                    Pkcs11Wrapper.isOfThisKind(wrapped)
                            ? "a PKCS #11 token guards this store, not a passphrase; open it with that token (--pkcs11)"
                            : "an application's own key wrapper guards this store, not a passphrase; open it with that wrapper");
        }
        Sealer sealer = derive(wrapped);
        try {
            return Optional.ofNullable(sealer.open(context, wrapped, CLEAR_SIZE));
        } finally {
            sealer.wipe();
        }
    }

    private synchronized Sealer derive(byte[] clear) {
        if (closed) {
            throw new IllegalStateException("this passphrase has been closed");
        }
        ByteBuffer in = ByteBuffer.wrap(clear).position(MAGIC.length);
        int memory = in.getInt();
        int passes = in.getInt();
        int lanes = in.getInt();
        if (Math.min(passes, lanes) < 1
                || Math.max(passes, lanes) > MAX_PASSES_OR_LANES
                || memory < 8 * lanes
                || memory > MAX_MEMORY_KIB) {
            throw new StoreException(
                    StoreException.Reason.DAMAGED,
                    "the passphrase's Argon2 cost is past its limits; keep these files, and restore from a sound backup");
        }
        Argon2Parameters parameters = new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withMemoryAsKB(memory)
                .withIterations(passes)
                .withParallelism(lanes)
                .withSalt(Arrays.copyOfRange(clear, CLEAR_SIZE - SALT_SIZE, CLEAR_SIZE))
                .build();
        Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
        argon2.init(parameters);
        byte[] key = new byte[Sealer.KEY_SIZE];
        argon2.generateBytes(utf8, key);
        return new Sealer(key);
    }

    /** Wipes the passphrase. */
    @Override
    public synchronized void close() {
        closed = true;
        Secrets.wipe(utf8);
    }

    @Override
    public String toString() {
        return "Passphrase[redacted]";
    }
}
