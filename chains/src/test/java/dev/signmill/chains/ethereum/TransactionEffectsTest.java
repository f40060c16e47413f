package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.chains.Asset;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.ethereum.TransactionReader;
import dev.signmill.chains.internal.rlp.RlpWriter;
import dev.signmill.chains.internal.signing.Claim;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionEffectsTest {
    private static final Asset ETHER = new Asset(Chain.ETHEREUM, BigInteger.ONE, null);
    private static final EthereumAddress TO = EthereumAddress.parse(Transfers.TO);
    private static final EthereumAddress TOKEN = EthereumAddress.parse(Transfers.TOKEN);
    private static final BigInteger FIVE = BigInteger.valueOf(5);
    private static final Effect FEE = new Effect.Fee(ETHER, BigInteger.valueOf(21_000 * 30), null);
    private static final String ARGUMENTS = "00".repeat(12) + Transfers.TO.substring(2) + "ff".repeat(32);
    private static final Effect TOKENS = new Effect.Transfer(
            new Asset(Chain.ETHEREUM, BigInteger.ONE, TOKEN), TO, new BigInteger("ff".repeat(32), 16));

    private static List<Effect> ofCall(String data, int value) {
        return Transfers.with("'to':'" + TOKEN + "','value':" + value + ",'data':'0x" + data + "'")
                .effects();
    }

    @Test
    void aPaymentOfTheCoin() {
        assertThat(Transfers.with("").effects()).containsExactly(new Effect.Transfer(ETHER, TO, FIVE), FEE);
        assertThat(Transfers.legacy("'type':0").effects())
                .isEqualTo(Signing.plan(Transfers.with(""), Signing.KEY).effects());
    }

    @Test
    void aTokenTransferPaysThePayeeAndItsValueCountsToo() {
        assertThat(ofCall("a9059cbb" + ARGUMENTS, 0)).containsExactly(TOKENS, FEE);
        assertThat(ofCall("a9059cbb" + ARGUMENTS, 5))
                .containsExactly(TOKENS, new Effect.Transfer(ETHER, TOKEN, FIVE), FEE);
    }

    @Test
    void anyOtherFormOfItIsACall() {
        List<String> forms = new ArrayList<>(List.of(ARGUMENTS.substring(2), ARGUMENTS + "00", ""));
        for (int i = 0; i < 12; i++) {
            forms.add("00".repeat(i) + "41" + ARGUMENTS.substring(2 * i + 2));
        }
        for (String arguments : forms) {
            assertThat(ofCall("a9059cbb" + arguments, 5))
                    .containsExactly(new Effect.Call(ETHER, TOKEN, "0xa9059cbb", FIVE), FEE);
        }
    }

    /** approve, increaseAllowance, transferFrom, setApprovalForAll, multicall. */
    @ParameterizedTest
    @ValueSource(strings = {"095ea7b3", "39509351", "23b872dd", "a22cb465", "ac9650d8"})
    void otherWaysToMoveFundsAreCalls(String selector) {
        assertThat(ofCall(selector + ARGUMENTS, 0))
                .containsExactly(new Effect.Call(ETHER, TOKEN, "0x" + selector, BigInteger.ZERO), FEE);
    }

    @Test
    void shortDataAndCreationAreCallsWithNoSelector() {
        assertThat(ofCall("a9059c", 5)).containsExactly(new Effect.Call(ETHER, TOKEN, null, FIVE), FEE);
        assertThat(Transfers.with("'to':null,'create':true,'data':'0xa9059cbb" + ARGUMENTS + "'")
                        .effects())
                .containsExactly(new Effect.Call(ETHER, null, null, FIVE), FEE);
    }

    @Test
    void blobsAddToTheFee() {
        assertThat(Transfers.with("'maxFeePerBlobGas':3,'blobVersionedHashes':['$BLOB','$BLOB']")
                        .effects())
                .endsWith(new Effect.Fee(ETHER, BigInteger.valueOf(21_000 * 30 + 131_072 * 2 * 3), null));
    }

    @Test
    void aReplacementSharesTheClaim() {
        Claim claim = new Claim.Nonce(BigInteger.ONE, EthereumAddress.of(Signing.KEY.publicKey()), 7);
        assertThat(Signing.plan(Transfers.with(""), Signing.KEY).claims()).containsExactly(claim);
        assertThat(Signing.plan(Transfers.legacy("'value':9"), Signing.KEY).claims())
                .containsExactly(claim);
    }

    @Test
    void theBuilderMakesWhatTheJsonDoes() {
        byte[] blob = Inputs.bytes(Transfers.BLOB);
        assertThat(Transfers.builder().build().toHex())
                .isEqualTo(Transfers.with("").toHex());
        assertThat(Transfers.builder()
                        .tokenTransfer(TOKEN, TO, new BigInteger("ff".repeat(32), 16))
                        .build()
                        .effects())
                .containsExactly(TOKENS, FEE);
        assertThat(Transfers.builder().create(new byte[] {0x60}, FIVE).build().toHex())
                .isEqualTo(
                        Transfers.with("'to':null,'create':true,'data':'0x60'").toHex());
        assertThat(Transfers.builder()
                        .access(TO, List.of(blob))
                        .blobs(FIVE, List.of(blob))
                        .build()
                        .toHex())
                .isEqualTo(Transfers.with(
                                "'accessList':[['$TO',['$BLOB']]],'maxFeePerBlobGas':5,'blobVersionedHashes':['$BLOB']")
                        .toHex());
    }

    @Test
    void theBuilderHasTheSameRules() {
        Inputs.refused(
                () -> Transfers.builder().transfer(TO, FIVE.negate()).build(), "ethereumTransaction.value", "negative");
        Inputs.refused(() -> Transfers.builder().nonce(-1).build(), "ethereumTransaction.nonce", "negative");
        Inputs.refused(() -> Transfers.builder().chainId(-1).build(), "ethereumTransaction.chainId", "negative");
        Inputs.refused(() -> Transfers.builder().gasPrice(FIVE).build(), "ethereumTransaction.gasPrice", "type 2");
        Inputs.refused(() -> Transfers.builder().tokenTransfer(TOKEN, TO, FIVE.negate()), "amount", "negative");
        Inputs.refused(
                () -> Transfers.builder().tokenTransfer(TOKEN, TO, BigInteger.TWO.pow(256)), "amount", "too large");
        Inputs.refused(() -> Transfers.builder().access(TO, List.of(new byte[31])), "storageKeys", "32");
        Inputs.refused(
                () -> Signing.plan(Transfers.builder().from(TO).build(), Signing.KEY),
                "ethereumTransaction.from",
                "key's address");
        assertThatNullPointerException().isThrownBy(() -> Transfers.builder().call(null, new byte[1], FIVE));
    }

    @Test
    void aBuiltTransactionNeverChanges() {
        byte[] data = Inputs.bytes("a9059cbb" + ARGUMENTS);
        EthereumTransaction.Builder builder = Transfers.builder().call(TOKEN, data, BigInteger.ZERO);
        EthereumTransaction built = builder.build();
        String before = built.toHex();
        Arrays.fill(data, (byte) 0);
        builder.nonce(8).transfer(TO, FIVE).access(TO, List.of()).build();
        assertThat(built.effects()).containsExactly(TOKENS, FEE);
        assertThat(built.toHex()).isEqualTo(before);
    }

    @Test
    void aForeignClassCannotBeSigned() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Payload.of(List::of))
                .withMessageContaining("cannot be signed");
    }

    @Test
    void aSignedTransactionHasTheEffectsThatWereSigned() {
        for (EthereumTransaction unsigned : List.of(
                Transfers.legacy("'chainId':1"),
                Transfers.legacy("'chainId':'0x" + "f".repeat(40) + "'"),
                Transfers.legacy("'accessList':[]"),
                Transfers.with("'data':'0xa9059cbb" + "00".repeat(64) + "'"),
                Transfers.with("'to':null,'create':true,'data':'0x00'"),
                Transfers.with("'maxFeePerBlobGas':1,'blobVersionedHashes':['$BLOB']"),
                Transfers.with(
                        "'authorizationList':[{'chainId':1,'address':'$TO','nonce':1,'yParity':0,'r':1,'s':1}]"))) {
            byte[] signed = Inputs.bytes(Signing.sign(unsigned, Signing.KEY).signedTransaction());
            assertThat(TransactionReader.effectsOfSigned(signed)).isEqualTo(unsigned.effects());
            assertThatThrownBy(() -> TransactionReader.effectsOfSigned(Inputs.bytes(unsigned.toHex())))
                    .isInstanceOf(BadPayloadException.class);
            if (signed[0] == 3) {
                RlpWriter withSidecar = new RlpWriter(0)
                        .raw(signed, 0, signed.length)
                        .string(new byte[300_000])
                        .closeList(1);
                assertThat(TransactionReader.effectsOfSigned(withSidecar.toBytes()))
                        .isEqualTo(unsigned.effects());
            }
        }
        byte[] forEveryChain = Inputs.bytes("df071e82520894" + "35".repeat(20) + "05801b0101");
        Inputs.refused(
                () -> TransactionReader.effectsOfSigned(forEveryChain), "ethereumTransaction.chainId", "every chain");
    }
}
