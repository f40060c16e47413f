package dev.signmill.crypto;

import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.signmill.crypto.support.Peer;
import dev.signmill.crypto.testing.Generators;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EcdsaSignatureTest {
    private static final BigInteger LIMIT = BigInteger.TWO.pow(256);

    private final Generators some = new Generators(12);

    @Test
    void derAgreesWithBouncyCastleAlsoWhenDamaged() throws IOException {
        for (int i = 0; i < 20_000; i++) {
            BigInteger r = some.number();
            BigInteger s = some.number();
            byte[] compact = Peer.concat(toBytes(r), toBytes(s));
            byte[] der = StandardDSAEncoding.INSTANCE.encode(LIMIT, r, s);
            assertArrayEquals(
                    der, EcdsaSignature.fromCompact(compact).orElseThrow().toDer());
            assertArrayEquals(compact, EcdsaSignature.fromDer(der).orElseThrow().toCompact());

            byte[] damaged = Arrays.copyOf(der, der.length + (i % 4 == 0 ? some.below(5) - 3 : 0));
            damaged[some.below(i % 2 == 0 ? 5 : damaged.length)] ^= (byte) (1 << some.below(8));
            assertArrayEquals(
                    bouncyCompact(damaged).orElse(null),
                    EcdsaSignature.fromDer(damaged)
                            .map(EcdsaSignature::toCompact)
                            .orElse(null));
        }
    }

    static Optional<byte[]> bouncyCompact(byte[] der) {
        try {
            BigInteger[] numbers = StandardDSAEncoding.INSTANCE.decode(LIMIT, der);
            return Optional.of(Peer.concat(toBytes(numbers[0]), toBytes(numbers[1])));
        } catch (IOException | RuntimeException refused) {
            return Optional.empty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "30",
                "3000",
                "3003020101",
                "30050200020101",
                "300702020001020101",
                "3006020181020101",
                "308106020101020101",
                "300602010102010100",
                "3009020101020101020101",
                "30800201010201010000"
            })
    void looseDerIsRefused(String der) {
        assertThat(EcdsaSignature.fromDer(hex(der))).isEmpty();
    }

    @Test
    void aHighSIsNamedRefusedAndStillRecoverable() {
        for (int i = 0; i < 20; i++) {
            SigningKey key = some.key();
            byte[] digest = some.bytes(32);
            RecoverableSignature low = Ecdsa.sign(key, digest);
            BigInteger s = new BigInteger(1, low.toCompact(), 32, 32);
            RecoverableSignature high = EcdsaSignature.fromCompact(
                            Peer.concat(Arrays.copyOf(low.toCompact(), 32), toBytes(N.subtract(s))))
                    .orElseThrow()
                    .withRecoveryId(low.recoveryId() ^ 1);

            assertThat(low.hasHighS()).isFalse();
            assertThat(high.hasHighS()).isTrue();
            assertEquals(Verdict.HIGH_S, Engine.shared().run(Ecdsa.verifying(key.publicKey(), digest, high)));
            assertEquals(Verdict.INVALID, Engine.shared().run(Ecdsa.verifying(key.publicKey(), some.bytes(32), high)));
            assertThat(Ecdsa.verify(key.publicKey(), digest, high)).isFalse();
            assertThat(Ecdsa.verify(key.publicKey(), digest, high.withLowS())).isTrue();
            assertThat(high.withLowS())
                    .isEqualTo(low)
                    .hasToString(low.withLowS().toString());
            assertThat(Ecdsa.recover(digest, high)).contains(key.publicKey());
        }
    }

    @Test
    void normalizingNeverBringsAnSIntoRange() {
        byte[] compact = Peer.concat(toBytes(BigInteger.ONE), toBytes(LIMIT.subtract(BigInteger.ONE)));
        assertArrayEquals(
                compact,
                EcdsaSignature.fromCompact(compact).orElseThrow().withLowS().toCompact());
    }

    @Test
    void wrongLengthsAndIdsAreRefused() {
        SigningKey key = some.key();
        assertThat(EcdsaSignature.fromCompact(new byte[65])).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ecdsa.sign(key, new byte[31]))
                .withMessage("a digest must be 32 bytes, not 31");
        assertThatIllegalArgumentException().isThrownBy(() -> Ecdsa.signing(key, new byte[33]));
        assertThatIllegalArgumentException().isThrownBy(() -> Ecdsa.signing(key, new byte[32], new byte[0]));
        assertThatIllegalArgumentException().isThrownBy(() -> Schnorr.signing(key, new byte[1], new byte[31]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Taproot.signing(key, new byte[1], new byte[32], new byte[0]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ecdsa.sign(key, new byte[32]).withRecoveryId(4));
        byte[] schnorr = Schnorr.sign(key, new byte[1]);
        assertThat(Schnorr.verify(key.publicKey(), new byte[1], Arrays.copyOf(schnorr, 65)))
                .isFalse();
    }
}
