package dev.signmill.benchmarks.engine;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.measuring.Workload.Item;
import fr.acinq.secp256k1.Secp256k1;
import org.openjdk.jmh.annotations.Benchmark;

/** libsecp256k1 through ACINQ's JNI binding. */
public class Libsecp256k1 extends Settings {
    private final Secp256k1 peer = Secp256k1.get();

    @Benchmark
    public byte[] ecdsaSign(Workload work) {
        Item item = work.next();
        return peer.sign(item.digest(), item.secret(), null);
    }

    /** Also stands for a Schnorr signature, as the binding's own redoes the key set-up on each call. */
    @Benchmark
    public byte[] publicKey(Workload work) {
        return peer.pubkeyCreate(work.next().secret());
    }

    @Benchmark
    public void ecdsaVerify(Workload work) {
        Item item = work.next();
        Workload.require(peer.verify(item.ecdsa(), item.digest(), item.publicKey()));
    }

    @Benchmark
    public byte[] recover(Workload work) {
        Item item = work.next();
        return peer.ecdsaRecover(item.ecdsa(), item.digest(), item.recoveryId());
    }

    @Benchmark
    public void schnorrVerify(Workload work) {
        Item item = work.next();
        Workload.require(peer.verifySchnorr(item.schnorr(), item.digest(), item.xOnly()));
    }

    @Benchmark
    public byte[] decompress(Workload work) {
        return peer.pubkeyParse(work.next().publicKey());
    }

    @Benchmark
    public byte[] ecdh(Workload work) {
        return peer.ecdh(work.next().secret(), work.next().publicKey());
    }
}
