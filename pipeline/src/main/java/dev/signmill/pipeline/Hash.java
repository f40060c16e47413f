package dev.signmill.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;
import org.bouncycastle.jcajce.provider.digest.Keccak;

/** How a message becomes a 32-byte digest. Each prints as its name on the wire. Later releases may add more. */
public enum Hash {
    /** SHA-256. */
    SHA256,
    /** SHA-256 twice, as in Bitcoin. */
    SHA256D,
    /** Keccak-256, as in Ethereum; not SHA3-256. */
    KECCAK256,
    /** Ethereum's {@code personal_sign}: Keccak-256 of a fixed prefix, the length in decimal, and the message. */
    EIP191;

    /** EIP-191 puts the length first, so a stream has to be held whole. */
    private static final int MAX_HELD = 64 << 20;

    /** The digest of a message. */
    public byte[] digest(byte[] message) {
        MessageDigest hash = start();
        if (this == EIP191) {
            hash.update(("\031Ethereum Signed Message:\n" + message.length).getBytes(StandardCharsets.US_ASCII));
        }
        hash.update(message);
        return finish(hash);
    }

    /** The digest of all that is left in a stream: any length, but at most 64 MiB for {@code EIP191}. */
    public byte[] digest(InputStream message) throws IOException {
        if (this == EIP191) {
            byte[] whole = message.readNBytes(MAX_HELD + 1);
            if (whole.length > MAX_HELD) {
                throw new IOException("eip191 takes a message of at most 64 MiB");
            }
            return digest(whole);
        }
        MessageDigest hash = start();
        message.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), hash));
        return finish(hash);
    }

    private MessageDigest start() {
        try {
            return this == SHA256 || this == SHA256D ? MessageDigest.getInstance("SHA-256") : new Keccak.Digest256();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    private byte[] finish(MessageDigest hash) {
        return this == SHA256D ? hash.digest(hash.digest()) : hash.digest();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
