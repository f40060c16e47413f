package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.ethereum.TransactionPayload;
import dev.signmill.chains.internal.ethereum.TransactionReader;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.testing.FuzzTarget;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Whatever is accepted is signed byte for byte as it came. */
public class TransactionFuzzTest extends FuzzTarget {
    public static void fuzzerTestOneInput(byte[] input) {
        try {
            TransactionPayload read = input.length > 0 && input[0] == '{'
                    ? TransactionReader.read(JsonReader.parse(new String(input, StandardCharsets.UTF_8), ""))
                    : TransactionReader.read(input);
            assertThat(read.effects()).last().isInstanceOf(Effect.Fee.class);
            assertThat(Signing.digest(read)).isEqualTo(Keccak.hash(input[0] == '{' ? read.toUnsigned() : input));
        } catch (BadPayloadException e) {
            Inputs.checkFitToShow(e);
        }
        try {
            assertThat(TransactionReader.effectsOfSigned(input)).last().isInstanceOf(Effect.Fee.class);
        } catch (BadPayloadException e) {
            Inputs.checkFitToShow(e);
        }
    }

    @Override
    protected List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(
                List.of(Inputs.bytes(Transfers.legacy("'type':0").toHex())));
        for (String changes : List.of(
                "'accessList':[{'address':'$TO','storageKeys':['$BLOB']}],'data':'0xa9059cbb" + "00".repeat(64) + "'",
                "'maxFeePerBlobGas':1,'blobVersionedHashes':['$BLOB']",
                "'authorizationList':[{'chainId':1,'address':'$TO','nonce':1,'yParity':0,'r':1,'s':1}]")) {
            seeds.add(Inputs.bytes(Transfers.with(changes).toHex()));
            seeds.add(Inputs.bytes(
                    Signing.sign(Transfers.with(changes), Signing.KEY).signedTransaction()));
            seeds.add(Transfers.json(changes).getBytes(StandardCharsets.UTF_8));
        }
        return seeds;
    }
}
