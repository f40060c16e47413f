package dev.signmill.formats;

import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.formats.KeyFormatException.Reason;
import java.math.BigInteger;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;

class KeyObjectsTest {
    private final Provider bouncyCastle = new BouncyCastleProvider();
    private final byte[] digest = Digests.sha256(new byte[1]);

    @Test
    void aJcaProviderSignsAndVerifiesWithOurKeys() throws Exception {
        Signature jca = Signature.getInstance("NONEwithECDSA", bouncyCastle);
        jca.initSign(KeyObjects.toJca(KEY));
        jca.update(digest);
        assertThat(Ecdsa.verify(
                        KEY.publicKey(),
                        digest,
                        EcdsaSignature.fromDer(jca.sign()).orElseThrow().withLowS()))
                .isTrue();

        jca.initVerify(KeyObjects.toJca(KEY.publicKey()));
        jca.update(digest);
        assertThat(jca.verify(Ecdsa.sign(KEY, digest).toDer())).isTrue();
        assertThat(KeyObjects.fromJca(KeyObjects.toJca(KEY)).secret()).isEqualTo(KEY.secret());
    }

    @Test
    void aProvidersKeysBecomeOursUnlessOnAnotherCurve() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC", bouncyCastle);
        generator.initialize(new ECGenParameterSpec("secp256k1"));
        KeyPair pair = generator.generateKeyPair();
        assertThat(KeyObjects.fromJca(pair.getPrivate()).publicKey()).isEqualTo(KeyObjects.fromJca(pair.getPublic()));

        generator.initialize(new ECGenParameterSpec("secp256r1"));
        KeyPair other = generator.generateKeyPair();
        refusal(Reason.UNSUPPORTED, () -> KeyObjects.fromJca(other.getPrivate()));
        refusal(Reason.UNSUPPORTED, () -> KeyObjects.fromJca(other.getPublic()));
    }

    @Test
    void bouncyCastlesOwnObjects() {
        ECDSASigner signer = new ECDSASigner();
        signer.init(true, KeyObjects.toBouncyCastle(KEY));
        BigInteger[] signature = signer.generateSignature(digest);
        signer.init(false, KeyObjects.toBouncyCastle(KEY.publicKey()));
        assertThat(signer.verifySignature(digest, signature[0], signature[1])).isTrue();
        assertThat(KeyObjects.fromBouncyCastle(KeyObjects.toBouncyCastle(KEY.publicKey())))
                .isEqualTo(KEY.publicKey());

        BigInteger high = BigInteger.ONE.shiftLeft(255);
        assertThat(KeyObjects.fromBouncyCastle(on("secp256k1", high)).secret().toHex())
                .isEqualTo(high.toString(16));
        refusal(Reason.UNSUPPORTED, () -> KeyObjects.fromBouncyCastle(on("secp256r1", high)));
    }

    private static ECPrivateKeyParameters on(String curve, BigInteger secret) {
        return new ECPrivateKeyParameters(secret, new ECDomainParameters(CustomNamedCurves.getByName(curve)));
    }
}
