package dev.signmill.policy.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.testing.Seeds;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecimalsTest {
    @Test
    void agreesWithBigDecimalAtEverySize() {
        Random random = new Random(Seeds.random(1).nextLong());
        for (int bits = 0; bits <= 260; bits++) {
            BigInteger power = BigInteger.ONE.shiftLeft(bits);
            for (BigInteger units : List.of(
                    power,
                    power.subtract(BigInteger.ONE),
                    new BigInteger(bits, random),
                    BigInteger.TEN.pow(bits / 4))) {
                for (int places : new int[] {0, 6, 18}) {
                    assertThat(Decimals.write(units, places))
                            .isEqualTo(new BigDecimal(units, places)
                                    .stripTrailingZeros()
                                    .toPlainString());
                }
            }
        }
    }
}
