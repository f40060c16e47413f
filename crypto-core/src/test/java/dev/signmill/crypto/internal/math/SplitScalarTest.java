package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.testing.Generators.LAMBDA;
import static dev.signmill.crypto.testing.Generators.N;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class SplitScalarTest {
    private final Generators some = new Generators(3);
    private final SplitScalar split = new SplitScalar();
    private final ScalarLimbs k = new ScalarLimbs();

    @Test
    void halvesAreShortAndAddUp() {
        BigInteger limit = BigInteger.valueOf(68).shiftLeft(128).divide(BigInteger.valueOf(100));
        for (int i = 0; i < 30_000; i++) {
            BigInteger value = next();
            split.set(k);
            assertThat(half(0).abs().max(half(1).abs())).isLessThan(limit);
            assertEquals(value, half(0).add(half(1).multiply(LAMBDA)).mod(N));
        }
    }

    @Test
    void oddDigitsAddUpAtEveryWidthInUse() {
        for (int i = 0; i < 9_000; i++) {
            int width = new int[] {4, 5, 15}[i % 3];
            BigInteger value = next();
            int[] digits = new int[2 * SplitScalar.windows(width)];
            split.oddDigits(digits, k, width);
            BigInteger sum = BigInteger.ZERO;
            for (int window = SplitScalar.windows(width) - 1; window >= 0; window--) {
                sum = sum.shiftLeft(width)
                        .add(BigInteger.valueOf(digits[2 * window]))
                        .add(BigInteger.valueOf(digits[2 * window + 1]).multiply(LAMBDA));
            }
            assertEquals(value, sum.mod(N));
        }
    }

    private BigInteger next() {
        BigInteger value = some.number().mod(N);
        k.setBytes(Generators.toBytes(value), 0);
        return value;
    }

    private BigInteger half(int which) {
        BigInteger value = BigInteger.valueOf(-split.bits(which, 155, 1));
        for (int position = 130; position >= 0; position -= 26) {
            value = value.shiftLeft(26).add(BigInteger.valueOf(split.bits(which, position, 26)));
        }
        return value;
    }
}
