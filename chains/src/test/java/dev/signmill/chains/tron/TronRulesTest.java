package dev.signmill.chains.tron;

import static dev.signmill.chains.tron.Messages.OWNER;
import static dev.signmill.chains.tron.Messages.PARTIES;
import static dev.signmill.chains.tron.Messages.PAYEE;
import static dev.signmill.chains.tron.Messages.TOKEN;
import static dev.signmill.chains.tron.Messages.address;
import static dev.signmill.chains.tron.Messages.bytes;
import static dev.signmill.chains.tron.Messages.contract;
import static dev.signmill.chains.tron.Messages.integer;
import static dev.signmill.chains.tron.Messages.transfer;
import static dev.signmill.chains.tron.Messages.trigger;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.tron.TronPayload;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.crypto.SigningKey;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.web3j.crypto.Sign;

class TronRulesTest {
    private static final String VALUE = ".contract.parameter.value";
    private static final String PAYMENT = transfer(PARTIES + integer(3, 5));

    private static void refused(String hex, String path, String words) {
        Inputs.refused(() -> TronTransaction.fromHex(hex), "tronTransaction" + path, words);
    }

    private static TronTransaction inJson(String more) {
        return TronTransaction.fromJson(Inputs.json("{'raw_data_hex':'" + PAYMENT + "'," + more + "}"));
    }

    private static Effect ofCall(String data) {
        return TronTransaction.fromHex(trigger(bytes(4, data))).effects().get(0);
    }

    @Test
    void thereIsExactlyOneContractOfAKnownType() {
        refused(integer(8, 1), ".contract", "missing");
        refused(PAYMENT + PAYMENT, ".contract", "more than once");
        refused(contract(46, "AccountPermissionUpdateContract", PARTIES, ""), ".contract.type", "46");
        refused(contract(1, "TriggerSmartContract", PARTIES, ""), ".contract.parameter.type_url", "does not agree");
        refused(contract(31, "TransferContract", PARTIES, ""), ".contract.parameter.type_url", "does not agree");
    }

    @Test
    void onlyTheEncodingThatANodeWouldWriteIsRead() {
        refused(PAYMENT + integer(19, 1), "", "field 19");
        refused(PAYMENT + integer(8, 1), "", "field 8");
        refused(PAYMENT + integer(14, 1) + integer(14, 1), "", "field 14");
        refused(integer(2, 1) + PAYMENT, ".contract", "unknown");
        refused(transfer(PARTIES + integer(3, 5) + integer(3, 6)), VALUE, "field 3");
        refused(transfer(PARTIES + address(2, TOKEN)), VALUE, "field 2");
        refused(transfer(PARTIES + integer(4, 1)), VALUE, "field 4");
        refused(transfer(PARTIES + bytes(3, "05")), VALUE + ".amount", "wire type");
        refused(transfer(PARTIES + "188500"), VALUE + ".amount", "padded");
        refused(transfer(PARTIES + "980005"), VALUE, "padded");
        refused(transfer(PARTIES + integer(3, -1)), VALUE + ".amount", "negative");
        refused(transfer(PARTIES + integer(3, 0)), VALUE + ".amount", "zero");
        refused(bytes(10, "") + PAYMENT, ".data", "empty");
        refused(PAYMENT.substring(0, PAYMENT.length() - 2), ".contract", "cut short");
        refused(PAYMENT + "70", ".timestamp", "cut short");
        refused(PAYMENT + integer(18, -1), ".fee_limit", "negative");
        refused(bytes(10, "00".repeat(262_144)) + PAYMENT, "", "262144");
    }

    @Test
    void paddingCannotBurnWhatTheFeeDoesNotShow() {
        assertThat(TronTransaction.fromHex(bytes(10, "6d".repeat(1_024)) + PAYMENT)
                        .effects())
                .isEqualTo(TronTransaction.fromHex(PAYMENT).effects());
        refused(bytes(10, "6d".repeat(1_025)) + PAYMENT, ".data", "at most 1024");
        refused(bytes(1, "6d".repeat(3)) + PAYMENT, ".ref_block_bytes", "at most 2");
        refused(bytes(4, "6d".repeat(9)) + PAYMENT, ".ref_block_hash", "at most 8");
    }

    @ParameterizedTest
    @CsvSource({"1024, 7, 7", "1025, 7, 1007", "200000, 7, 198976007", "1025, 9223372036854775807, 9223372036854776807"
    })
    void theBandwidthOfLongCallDataIsInTheFee(int size, long feeLimit, BigInteger fee) {
        String call = trigger(bytes(4, "6d".repeat(size))) + integer(18, feeLimit);

        assertThat(TronTransaction.fromHex(call).effects()).last().isEqualTo(new Effect.Fee(Asset.TRX, fee, null));
    }

    @Test
    void aSignedTransactionShowsItsEffects() {
        TronTransaction payment = TronTransaction.fromHex(PAYMENT);
        String signed = Signing.sign(payment, Signing.KEY).signedTransaction();
        assertThat(TronPayload.effectsOfSigned(Inputs.bytes(signed))).isEqualTo(payment.effects());
        Inputs.refused(() -> TronPayload.effectsOfSigned(Inputs.bytes(signed + "1801")), "tronTransaction", "unknown");
        Inputs.refused(
                () -> TronPayload.effectsOfSigned(Inputs.bytes(bytes(1, PAYMENT))), "tronTransaction.signature", "65");
    }

    @Test
    void fieldsThatCannotBeJudgedAreRefused() {
        refused(bytes(9, "00") + PAYMENT, ".auths", "leave it out");
        refused(PAYMENT + bytes(12, "00"), ".scripts", "leave it out");
        refused(contract(1, "TransferContract", PARTIES, bytes(3, "00")), ".contract.provider", "leave it out");
        refused(contract(1, "TransferContract", PARTIES, bytes(4, "00")), ".contract.ContractName", "leave it out");
    }

    @Test
    void addressesHave21BytesFrom41() {
        refused(transfer(address(1, OWNER)), VALUE + ".to_address", "21 bytes");
        refused(transfer(address(1, OWNER) + bytes(2, "a0" + "11".repeat(20))), VALUE + ".to_address", "21 bytes");
        refused(transfer(bytes(1, "41".repeat(20))), VALUE + ".owner_address", "21 bytes");
    }

    @Test
    void aCallSendsNothingAlong() {
        refused(trigger(integer(3, 1)), VALUE + ".call_value", "zero");
        refused(trigger(integer(5, 1)), VALUE + ".call_token_value", "zero");
        refused(trigger(integer(6, 1)), VALUE + ".token_id", "zero");
    }

    @Test
    void only00Or41StandsBeforeATokensRecipient() {
        String rest = HexText.bare(PAYEE.toBytes()).substring(2) + "%064x".formatted(5);
        Effect call = new Effect.Call(Asset.TRX, TOKEN, "0xa9059cbb", BigInteger.ZERO);
        for (int prefix = 0; prefix < 256; prefix++) {
            assertThat(ofCall("a9059cbb%024x".formatted(prefix) + rest))
                    .isEqualTo(
                            prefix == 0 || prefix == 0x41
                                    ? new Effect.Transfer(
                                            new Asset(Chain.TRON, null, TOKEN), PAYEE, BigInteger.valueOf(5))
                                    : call);
        }
        assertThat(ofCall("a9059cbb%024x".formatted(0x4141) + rest)).isEqualTo(call);
        assertThat(ofCall("a9059cbb%024x".formatted(0) + rest + "00")).isEqualTo(call);
    }

    @Test
    void drawnTransfersComeBackAndAbsentMeansZero() {
        SplittableRandom random = new SplittableRandom(Inputs.seed());
        for (int i = 0; i < 1_000; i++) {
            long[] drawn = random.longs(3)
                    .map(value -> (value >>> 1) >>> random.nextInt(64))
                    .toArray();
            String[] fields = IntStream.range(0, 3)
                    .mapToObj(at ->
                            drawn[at] == 0 ? "" : integer(List.of(8, 3, 18).get(at), drawn[at]))
                    .toArray(String[]::new);
            String raw = fields[0]
                    + bytes(10, "6d".repeat(1 + random.nextInt(200)))
                    + transfer(PARTIES + fields[1])
                    + fields[2];
            TronTransaction transaction = TronTransaction.fromHex(raw);
            assertThat(transaction.expiration().toEpochMilli()).isEqualTo(drawn[0]);
            assertThat(transaction.effects())
                    .containsExactly(
                            new Effect.Transfer(Asset.TRX, PAYEE, BigInteger.valueOf(drawn[1])),
                            new Effect.Fee(Asset.TRX, BigInteger.valueOf(drawn[2]), null));
            Answer answer = Signing.sign(transaction, Signing.KEY);
            assertThat(answer.signedTransaction())
                    .isEqualTo(bytes(1, raw) + bytes(2, HexText.bare(answer.signature())));
        }
    }

    @Test
    void theDescriptionIsNotReadButTheIdMustMatch() {
        assertThat(inJson("'raw_data':{'amount':1}").effects())
                .isEqualTo(TronTransaction.fromHex(PAYMENT).effects());
        Inputs.refused(() -> inJson("'txID':'" + "00".repeat(32) + "'"), "tronTransaction.txID", "SHA-256");
        Inputs.refused(() -> inJson("'fee_limit':1"), "tronTransaction.fee_limit", "unknown");
        Inputs.refused(() -> TronTransaction.fromJson("{\"raw_data\":{}}"), "tronTransaction.raw_data_hex", "missing");
    }

    @Test
    void thereIsNoNonceToClaim() {
        assertThat(Signing.plan(TronTransaction.fromHex(PAYMENT), Signing.KEY).claims())
                .isEmpty();
    }

    @Test
    void anotherOwnerIsRefusedUnlessConfigured() {
        SigningKey cosigner = Signing.key("11".repeat(32));
        TronPayload payload = TronPayload.read(new Json.Str(contract(1, "TransferContract", PARTIES, integer(5, 2))));
        Inputs.refused(
                () -> Signing.plan(payload, cosigner), "tronTransaction" + VALUE + ".owner_address", OWNER.toString());
        Inputs.refused(
                () -> Signing.plan(payload.alsoFor(Set.of(PAYEE)), cosigner),
                "tronTransaction" + VALUE + ".owner_address",
                OWNER.toString());
        assertThat(Signing.sign(payload.alsoFor(Set.of(OWNER)), cosigner).signature())
                .hasSize(65);
        refused(contract(1, "TransferContract", PARTIES, integer(5, 1)), ".contract.Permission_id", "from 2 up");
        refused(contract(1, "TransferContract", PARTIES, integer(5, 1L << 32)), ".contract.Permission_id", "from 2 up");
    }

    @Test
    void oursReplacesOneThatTheKeyMadeWithAnotherNonce() {
        TronTransaction payment = TronTransaction.fromHex(PAYMENT);
        ECDSASigner peer = new ECDSASigner(new HMacDSAKCalculator(new SHA512Digest()));
        ECDomainParameters curve = new ECDomainParameters(Sign.CURVE_PARAMS);
        peer.init(
                true,
                new ECPrivateKeyParameters(new BigInteger(Signing.KEY.secret().toHex(), 16), curve));
        BigInteger[] earlier = peer.generateSignature(Signing.digest(payment));

        for (BigInteger s : List.of(earlier[1], curve.getN().subtract(earlier[1]))) {
            TronTransaction signedBefore = inJson("'signature':['%064x%064x1b']".formatted(earlier[0], s));

            assertThat(Signing.sign(signedBefore, Signing.KEY).signedTransaction())
                    .isEqualTo(Signing.sign(payment, Signing.KEY).signedTransaction());
        }
    }

    @Test
    void othersSignaturesStayAndOursIsThereOnce() {
        String theirs = "11".repeat(65);
        String ours = HexText.bare(
                Signing.sign(TronTransaction.fromHex(PAYMENT), Signing.KEY).signature());
        assertThat(Signing.sign(inJson("'signature':['" + ours + "','" + theirs + "']"), Signing.KEY)
                        .signedTransaction())
                .isEqualTo(bytes(1, PAYMENT) + bytes(2, theirs) + bytes(2, ours));
        Inputs.refused(() -> inJson("'signature':['11']"), "tronTransaction.signature[0]", "65");
        Inputs.refused(
                () -> inJson("'signature':" + Collections.nCopies(5, "'" + theirs + "'")),
                "tronTransaction.signature",
                "limit");
    }
}
