package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.BitcoinAddress.Network;
import dev.signmill.chains.internal.bitcoin.script.Step;
import dev.signmill.chains.internal.bitcoin.spending.Payments;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.testing.FuzzTarget;
import java.util.List;
import java.util.stream.Stream;

/** Any bytes are refused cleanly, or come back unchanged. */
public class TransactionFuzzTest extends FuzzTarget {
    public static void fuzzerTestOneInput(byte[] input) {
        try {
            Transaction transaction = Transaction.read(input, Place.of("transaction"));
            assertThat(transaction.toBytes()).isEqualTo(input);
            transaction
                    .inputs()
                    .forEach(in -> assertThat(Step.of(in.scriptSig())).hasSizeLessThanOrEqualTo(in.scriptSig().length));
            assertThat(new Payments(BitcoinAddress::fromScript).ofRawTransaction(input))
                    .hasSize(transaction.outputs().size() + 1);
            for (Output output : transaction.outputs()) {
                BitcoinAddress address =
                        BitcoinAddress.fromScript(output.script()).on(Network.MAIN);
                if (!address.toString().startsWith("script:")) {
                    assertThat(BitcoinAddress.parse(address.toString(), Network.MAIN))
                            .isEqualTo(address);
                }
            }
        } catch (BadPayloadException refusal) {
            assertThat(refusal.path()).startsWith("transaction");
        }
    }

    @Override
    protected List<byte[]> seeds() {
        return Stream.of(Lock.Kind.P2PKH, Lock.Kind.P2SH_P2WPKH, Lock.Kind.TAPROOT_SCRIPT)
                .map(kind -> kind.of(Wallet.ALICE))
                .map(lock -> hex(Wallet.ALICE
                        .finish(Draft.spending(lock).pay(lock.script(), 1))
                        .signedTransaction()))
                .toList();
    }
}
