package dev.signmill.chains.tron;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.testing.FuzzTarget;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Stream;

/** Whatever is accepted has one action and a fee, and is signed byte for byte as it came. */
public class TronFuzzTest extends FuzzTarget {
    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        try {
            TronTransaction read = TronTransaction.fromHex(HexText.bare(input));
            assertThat(read.effects())
                    .hasSize(2)
                    .last()
                    .isInstanceOfSatisfying(
                            Effect.Fee.class, fee -> assertThat(fee.amount()).isNotNegative());
            assertThat(Signing.digest(read))
                    .isEqualTo(MessageDigest.getInstance("SHA-256").digest(input));
        } catch (BadPayloadException e) {
            Inputs.checkFitToShow(e);
        }
    }

    @Override
    protected List<byte[]> seeds() {
        String before = Messages.bytes(1, "28c3")
                + Messages.bytes(4, "ce".repeat(8))
                + Messages.integer(8, 1L << 40)
                + Messages.bytes(10, "6d");
        String after = Messages.integer(14, 1L << 40) + Messages.integer(18, 100_000_000);
        return Stream.of(
                        Messages.transfer(Messages.PARTIES + Messages.integer(3, 5)),
                        Messages.trigger(Messages.bytes(4, "a9059cbb" + "00".repeat(64))))
                .map(contract -> Inputs.bytes(before + contract + after))
                .toList();
    }
}
