package dev.signmill.benchmarks.measuring;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The inputs that Signmill and its peers all get: a ring of items, each with its own key and digest. */
@State(Scope.Thread)
public class Workload {
    public static final int BATCH = 256;
    private static final int SIZE = 8 * BATCH;

    /** The public key is compressed, and {@code prepared} already knows it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    public record Item(
            byte[] secret,
            byte[] digest,
            byte[] aux,
            byte[] publicKey,
            byte[] xOnly,
            byte[] ecdsa,
            int recoveryId,
            byte[] schnorr,
            SigningKey prepared) {}

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Item> items =
            IntStream.range(0, SIZE).mapToObj(i -> newItem()).toList();
    private int position;

    public Item next() {
        position = (position + 1) % SIZE;
        return items.get(position);
    }

    private Item newItem() {
        byte[] secret = bytes();
        byte[] digest = bytes();
        byte[] aux = bytes();
        SigningKey key = SigningKey.fromBytes(secret).orElseThrow();
        Engine engine = Engine.scalar();
        byte[] publicKey = engine.run(key.derivingPublicKey()).toBytes();
        RecoverableSignature ecdsa = engine.run(Ecdsa.signing(key, digest));
        byte[] schnorr = engine.run(Schnorr.signing(key, digest, aux));
        return new Item(
                secret,
                digest,
                aux,
                publicKey,
                key.publicKey().toXOnly(),
                ecdsa.toCompact(),
                ecdsa.recoveryId(),
                schnorr,
                key);
    }

    private byte[] bytes() {
        byte[] bytes = new byte[32];
        random.nextBytes(bytes);
        return bytes;
    }

    /** A benchmark must get the right result, or it measures an early exit. */
    public static void require(boolean valid) {
        if (!valid) {
            throw new IllegalStateException("a benchmark's result is wrong");
        }
    }
}
