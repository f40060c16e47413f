package dev.signmill.benchmarks.engine;

import static dev.signmill.benchmarks.measuring.Workload.BATCH;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.measuring.Workload.Item;
import dev.signmill.crypto.Ecdh;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** The public API after warm-up, from bytes to bytes, in batches of 256 unless named lone. */
public class SignmillLanes extends Settings {
    private final Engine engine = Engine.shared();

    @Setup
    @TearDown
    public void requireLanes() {
        if (!engine.warmUp().join()) {
            throw new IllegalStateException(engine.reason());
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void ecdsaSign(Workload work, Blackhole out) {
        for (RecoverableSignature signature : run(work, SignmillLanes::signing)) {
            out.consume(signature.toCompact());
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public List<byte[]> schnorrSign(Workload work) {
        return run(work, item -> Schnorr.signing(item.prepared(), item.digest(), item.aux()));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void publicKey(Workload work, Blackhole out) {
        for (NonZeroPoint point : run(work, item -> key(item).derivingPublicKey())) {
            out.consume(point.toUncompressed());
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void ecdsaVerify(Workload work) {
        run(work, SignmillLanes::verifying).forEach(verdict -> Workload.require(verdict.isValid()));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void recover(Workload work, Blackhole out) {
        run(work, item -> Ecdsa.recovering(item.digest(), signature(item).withRecoveryId(item.recoveryId())))
                .forEach(point -> out.consume(point.orElseThrow().toUncompressed()));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void schnorrVerify(Workload work) {
        run(work, item -> Schnorr.verifying(item.xOnly(), item.digest(), item.schnorr()))
                .forEach(verdict -> Workload.require(verdict.isValid()));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void decompress(Workload work, Blackhole out) {
        run(work, item -> NonZeroPoint.decoding(item.publicKey()))
                .forEach(point -> out.consume(point.orElseThrow().toUncompressed()));
    }

    /** The other side's key is decompressed too, as the peer's is. */
    @Benchmark
    @OperationsPerInvocation(BATCH)
    public List<byte[]> ecdh(Workload work) {
        var theirs = run(work, item -> NonZeroPoint.decoding(item.publicKey())).iterator();
        return run(work, item -> Ecdh.agreeing(key(item), theirs.next().orElseThrow()));
    }

    @Benchmark
    public byte[] loneEcdh(Workload work) {
        NonZeroPoint theirs = NonZeroPoint.fromBytes(work.next().publicKey()).orElseThrow();
        return Ecdh.sharedSecret(key(work.next()), theirs);
    }

    @Benchmark
    public byte[] loneSign(Workload work) {
        return engine.run(signing(work.next())).toCompact();
    }

    @Benchmark
    public void loneVerify(Workload work) {
        Workload.require(engine.run(verifying(work.next())).isValid());
    }

    private <R> List<R> run(Workload work, Function<Item, Operation<R>> operation) {
        List<Operation<R>> batch = new ArrayList<>(BATCH);
        for (int i = 0; i < BATCH; i++) {
            batch.add(operation.apply(work.next()));
        }
        return engine.run(batch);
    }

    public static Operation<RecoverableSignature> signing(Item item) {
        return Ecdsa.signing(key(item), item.digest());
    }

    public static Operation<Verdict> verifying(Item item) {
        return Ecdsa.verifying(item.publicKey(), item.digest(), signature(item));
    }

    static SigningKey key(Item item) {
        return SigningKey.fromBytes(item.secret()).orElseThrow();
    }

    private static EcdsaSignature signature(Item item) {
        return EcdsaSignature.fromCompact(item.ecdsa()).orElseThrow();
    }
}
