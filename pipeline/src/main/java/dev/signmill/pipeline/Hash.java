package dev.signmill.pipeline;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.encoding.Keccak;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;

/** How a message becomes a 32-byte digest. Each prints as its name on the wire. Later releases may add more. */
public enum Hash {
    /** SHA-256. */
    SHA256,
    /** SHA-256 twice, as in Bitcoin. */
    SHA256D,
    /** Keccak-256, as in Ethereum; not SHA3-256. */
    KECCAK256,
    /** Ethereum's {@code personal_sign}: Keccak-256 of a fixed prefix, the length in decimal, and the message. */
    EIP191,
    /** Bitcoin's signed messages: SHA-256 twice, of a fixed prefix, the length as a compact size, and the message. */
    BITCOIN;

    /** A prefix has the length first, so a stream has to be held whole. */
    private static final int MAX_HELD = 64 << 20;

    /** The digest of a message. */
    public byte[] digest(byte[] message) {
        return switch (this) {
            case SHA256, SHA256D -> finish(sha256().digest(message));
            case KECCAK256 -> Keccak.hash(message);
            case EIP191 -> {
                byte[] prefix = ("\031Ethereum Signed Message:\n" + message.length).getBytes(StandardCharsets.US_ASCII);
                yield new Keccak()
                        .update(prefix, 0, prefix.length)
                        .update(message, 0, message.length)
                        .finish();
            }
            case BITCOIN -> {
                MessageDigest hash = sha256();
                hash.update(new ByteWriter(34)
                        .sized("Bitcoin Signed Message:\n".getBytes(StandardCharsets.US_ASCII))
                        .compact(message.length)
                        .toBytes());
                yield hash.digest(hash.digest(message));
            }
        };
    }

    /** The digest of all that is left in a stream: any length, but at most 64 MiB for {@code EIP191} and {@code BITCOIN}. */
    public byte[] digest(InputStream message) throws IOException {
        if (this == EIP191 || this == BITCOIN) {
            // Wrapped, as a file's own readNBytes asks a pipe for its position on some JDKs.
            byte[] whole = new DataInputStream(message).readNBytes(MAX_HELD + 1);
            if (whole.length > MAX_HELD) {
                throw new IOException(this + " takes a message of at most 64 MiB");
            }
            return digest(whole);
        }
        if (this == KECCAK256) {
            Keccak hash = new Keccak();
            byte[] buffer = new byte[16 << 10];
            for (int length = message.read(buffer); length >= 0; length = message.read(buffer)) {
                hash.update(buffer, 0, length);
            }
            return hash.finish();
        }
        MessageDigest hash = sha256();
        message.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), hash));
        return finish(hash.digest());
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    private byte[] finish(byte[] sha256) {
        return this == SHA256D ? sha256().digest(sha256) : sha256;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
