package dev.signmill.benchmarks.engine;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.measuring.Workload.Item;
import java.math.BigInteger;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.crypto.signers.PlainDSAEncoding;
import org.openjdk.jmh.annotations.Benchmark;

/** Bouncy Castle at its fastest: the tuned curve, with the signer and G's tables reused. */
public class BouncyCastle extends Settings {
    private final ECDomainParameters domain = new ECDomainParameters(CustomNamedCurves.getByName("secp256k1"));
    private final ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));

    @Benchmark
    public byte[] ecdsaSign(Workload work) {
        Item item = work.next();
        signer.init(true, new ECPrivateKeyParameters(new BigInteger(1, item.secret()), domain));
        BigInteger[] signature = signer.generateSignature(item.digest());
        BigInteger lowS = signature[1].min(domain.getN().subtract(signature[1]));
        return PlainDSAEncoding.INSTANCE.encode(domain.getN(), signature[0], lowS);
    }

    @Benchmark
    public void ecdsaVerify(Workload work) {
        Item item = work.next();
        signer.init(false, new ECPublicKeyParameters(domain.getCurve().decodePoint(item.publicKey()), domain));
        BigInteger[] signature = PlainDSAEncoding.INSTANCE.decode(domain.getN(), item.ecdsa());
        Workload.require(signer.verifySignature(item.digest(), signature[0], signature[1]));
    }
}
