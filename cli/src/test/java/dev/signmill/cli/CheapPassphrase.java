package dev.signmill.cli;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.Passphrase;
import dev.signmill.keystore.internal.sealing.Sealer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** Writes a passphrase's format at Argon2's least cost, so that each command on a test's store saves half a second. */
record CheapPassphrase(String ascii) implements KeyWrapper {
    private static final int MEMORY_KIB = 8;

    @Override
    public byte[] wrap(byte[] dataKey, byte[] context) {
        byte[] salt = new byte[16];
        Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
        argon2.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withMemoryAsKB(MEMORY_KIB)
                .withIterations(1)
                .withParallelism(1)
                .withSalt(salt)
                .build());
        byte[] key = new byte[Sealer.KEY_SIZE];
        argon2.generateBytes(ascii.toCharArray(), key);
        byte[] clear = ByteBuffer.allocate(36)
                .put("argon2id".getBytes(StandardCharsets.US_ASCII))
                .putInt(MEMORY_KIB)
                .putInt(1)
                .putInt(1)
                .put(salt)
                .array();
        return new Sealer(key).seal(context, clear, dataKey);
    }

    @Override
    public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
        return Passphrase.of(ascii.toCharArray()).unwrap(wrapped, context);
    }
}
