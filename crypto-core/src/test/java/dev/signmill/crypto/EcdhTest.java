package dev.signmill.crypto;

import static dev.signmill.crypto.support.Peer.timesG;
import static dev.signmill.crypto.testing.Generators.LAMBDA;
import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.SplitScalar;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.PeerCases;
import dev.signmill.crypto.support.PeerCases.Case;
import dev.signmill.crypto.support.PeerCases.Kind;
import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Key agreement on the scalars that random ones never are. {@code PeerAgreementTest} has the ordinary ones. */
class EcdhTest {
    private final Generators some = new Generators(31);
    private final PeerCases ordinary = new PeerCases(32);

    @ParameterizedTest
    @EnumSource
    void rareScalarsAloneAndInEveryLane(EnginePath path) {
        List<BigInteger> scalars = doublingAtTheLastAddition();
        assertThat(scalars).isNotEmpty();
        for (BigInteger k :
                List.of(BigInteger.ONE, BigInteger.TWO, LAMBDA, LAMBDA.add(BigInteger.ONE), N.shiftRight(1))) {
            scalars.addAll(List.of(k, N.subtract(k)));
        }
        List<Case<?>> others = Stream.<Case<?>>generate(() -> ordinary.next(Kind.ECDH))
                .limit(8)
                .toList();
        for (BigInteger k : scalars) {
            Case<?> rare = PeerCases.agreeing(toBytes(k), timesG(k).getEncoded(false), false);
            PeerCases.check(List.of(rare), path::run);
            for (int lane = 0; lane < (path == EnginePath.LANES ? others.size() : 0); lane++) {
                List<Case<?>> batch = new ArrayList<>(others);
                batch.set(lane, rare);
                PeerCases.check(batch, path::run);
            }
        }
    }

    /** The scalars that are twice their own last pair of digits. */
    private static List<BigInteger> doublingAtTheLastAddition() {
        List<BigInteger> found = new ArrayList<>();
        int[] digits = new int[2 * SplitScalar.windows(5)];
        ScalarLimbs limbs = new ScalarLimbs();
        for (int a = -31; a <= 31; a += 2) {
            for (int b = -31; b <= 31; b += 2) {
                BigInteger k = LAMBDA.multiply(BigInteger.valueOf(b))
                        .add(BigInteger.valueOf(a))
                        .shiftLeft(1)
                        .mod(N);
                limbs.setBytes(toBytes(k), 0);
                new SplitScalar().oddDigits(digits, limbs, 5);
                if (digits[0] == a && digits[1] == b) {
                    found.add(k);
                }
            }
        }
        return found;
    }

    @ParameterizedTest
    @EnumSource
    void bothSidesGetTheSameInEveryForm(EnginePath path) {
        SigningKey alice = some.key();
        SigningKey bob = some.key();
        byte[] point = path.run(Ecdh.agreeingOnPoint(alice, bob.publicKey()));
        assertThat(point).isEqualTo(alice.publicKey().multiply(bob.secret()).toBytes());
        assertThat(Ecdh.sharedX(bob, alice.publicKey())).isEqualTo(Arrays.copyOfRange(point, 1, 33));
        assertThat(Ecdh.sharedSecret(bob, alice.publicKey()))
                .isEqualTo(path.run(Ecdh.agreeing(alice, bob.publicKey())))
                .isEqualTo(Bytes.sha256().digest(point));
    }

    @ParameterizedTest
    @EnumSource
    void aWipedKeyAgreesOnNothing(EnginePath path) {
        SigningKey key = some.key();
        Operation<byte[]> late = Ecdh.agreeing(key, NonZeroPoint.G);
        key.wipe();
        assertThatIllegalStateException().isThrownBy(() -> path.run(late)).withMessageContaining("wiped");
    }
}
