package dev.signmill.benchmarks.engine;

import static dev.signmill.benchmarks.measuring.Workload.BATCH;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Verifying under 16 keys that are seen often, and BIP-340's batch check under different keys, from bytes. The keys of a
 * {@link Workload} get no tables: each comes once in 2,048 items, and would have to come once in 256.
 */
public class SignmillVerifying extends Settings {
    private static final int SIGNATURES = 4096;
    private static final int OFTEN_SEEN = 16;

    private final Engine engine = Engine.shared();
    private final List<byte[]> compressed = new ArrayList<>();
    private final List<byte[]> xOnly = new ArrayList<>();
    private final List<byte[]> digests = new ArrayList<>();
    private final List<byte[]> underOwnKeys = new ArrayList<>();
    private final List<byte[]> ecdsa = new ArrayList<>();
    private final List<byte[]> schnorr = new ArrayList<>();
    private int position;

    @Setup
    public void sign() {
        requireLanes();
        SplittableRandom random = new SplittableRandom(2);
        List<SigningKey> keys = new ArrayList<>();
        for (int i = 0; i < SIGNATURES; i++) {
            SigningKey key = SigningKey.fromBytes(bytes(random)).orElseThrow();
            byte[] digest = bytes(random);
            keys.add(key);
            digests.add(digest);
            compressed.add(key.publicKey().toBytes());
            xOnly.add(key.publicKey().toXOnly());
            underOwnKeys.add(Schnorr.sign(key, digest));
            ecdsa.add(Ecdsa.sign(keys.get(i % OFTEN_SEEN), digest).toCompact());
            schnorr.add(Schnorr.sign(keys.get(i % OFTEN_SEEN), digest));
        }
    }

    @TearDown
    public void requireLanes() {
        if (!engine.warmUp().join()) {
            throw new IllegalStateException(engine.reason());
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void ecdsaOftenSeen() {
        verify(i -> Ecdsa.verifying(
                compressed.get(i % OFTEN_SEEN),
                digests.get(i),
                EcdsaSignature.fromCompact(ecdsa.get(i)).orElseThrow()));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void schnorrOftenSeen() {
        verify(i -> Schnorr.verifying(xOnly.get(i % OFTEN_SEEN), digests.get(i), schnorr.get(i)));
    }

    @Benchmark
    @OperationsPerInvocation(SIGNATURES)
    public void schnorrAll() {
        Workload.require(Schnorr.verifyAll(xOnly, digests, underOwnKeys));
    }

    @Benchmark
    public byte[] loneRecover(Workload work) {
        Workload.Item item = work.next();
        EcdsaSignature signature = EcdsaSignature.fromCompact(item.ecdsa()).orElseThrow();
        return Ecdsa.recover(item.digest(), signature.withRecoveryId(item.recoveryId()))
                .orElseThrow()
                .toUncompressed();
    }

    private void verify(IntFunction<Operation<Verdict>> operation) {
        List<Operation<Verdict>> batch = new ArrayList<>(BATCH);
        for (int i = 0; i < BATCH; i++) {
            batch.add(operation.apply(position + i));
        }
        position = (position + BATCH) % SIGNATURES;
        engine.run(batch).forEach(verdict -> Workload.require(verdict.isValid()));
    }

    private static byte[] bytes(SplittableRandom random) {
        byte[] bytes = new byte[32];
        random.nextBytes(bytes);
        return bytes;
    }
}
