package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtReader;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.testing.FuzzTarget;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Any bytes are refused cleanly, or come back unchanged; and what is planned can be assembled, and read again. */
public class PsbtFuzzTest extends FuzzTarget {
    public static void fuzzerTestOneInput(byte[] input) {
        Psbt psbt;
        Plan plan;
        try {
            psbt = Psbt.parse(input).finalizing();
            if (PsbtReader.hasMagic(input)) {
                assertThat(psbt.toBytes()).isEqualTo(input);
            }
            assertThat(psbt.effects()).last().isInstanceOf(Effect.Fee.class);
            Payload.of(psbt).pathsNeeded(SignerKey.extended(Wallet.ALICE.point(), 1, 0));
            plan = Wallet.ALICE.plan(psbt);
        } catch (BadPayloadException refusal) {
            assertThat(refusal.path()).startsWith("psbt");
            return;
        }
        Answer answer = plan.assemble(plan.needs().stream()
                .map(need -> Wallet.ALICE.signature(need, new byte[32]))
                .toList());
        assertThat(PsbtReader.read(Psbt.parse(answer.psbt().encoded()).toBytes())
                        .transaction()
                        .toBytes())
                .isEqualTo(PsbtReader.read(psbt.toBytes()).transaction().toBytes());
    }

    @Override
    protected List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (Lock.Kind kind : Lock.Kind.values()) {
            Draft draft = Draft.spending(kind.of(Wallet.ALICE).derived(Wallet.master("fuzz"), 0, 1, 2))
                    .lastOutput("06", hex("01c0015101c00152"));
            seeds.add(
                    draft.signedBy(kind.needsTwo() ? Wallet.BOB : Wallet.ALICE).bytes());
            seeds.add(draft.version(2)
                    .input(0, "12", Draft.int32(9))
                    .input(0, kind.of(Wallet.ALICE).segwit() ? "00" : "01", null)
                    .bytes());
        }
        seeds.add(Base64.getEncoder().encode(seeds.get(0)));
        return seeds;
    }
}
