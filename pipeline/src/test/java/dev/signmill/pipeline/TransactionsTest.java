package dev.signmill.pipeline;

import static dev.signmill.pipeline.ErrorCode.BAD_REQUEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.ethereum.Authorization;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.ethereum.TypedData;
import dev.signmill.chains.tron.TronTransaction;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.testing.Anvil;
import dev.signmill.testing.Jvm;
import dev.signmill.testing.Vectors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Ethereum and TRON, from JSON to JSON and typed. */
class TransactionsTest extends TransactionCase {
    private static final String DELEGATION = "'authorization':{'chainId':1,'nonce':1,'address':'" + PAYEE + "'}";

    private static String bare(JsonNode vector, String field) {
        return vector.get(field).asText().substring(2);
    }

    private static String tron() {
        return "'tronTransaction':" + Vectors.json("tron/signed.json").at("/4/transaction/raw_data_hex");
    }

    @Test
    void theExampleOfEip155AsAnObjectAsHexAndTyped() {
        JsonNode vector = Vectors.json("eip-155/example.json");
        importKeyOf(vector);
        String raw = vector.get("signedTransaction").asText();
        String id = "0x" + HEX.formatHex(Hash.KECCAK256.digest(HEX.parseHex(raw.substring(2))));
        String from = "0x9d8A62f656a8d1615C1294fd71e9CFb3E4855A4F";
        JsonNode expected = json(
                "{'signedTransaction':'%s','transactionId':'%s','from':'%s','signature':'%064x%064x','recoveryId':0}"
                        .formatted(
                                raw,
                                id,
                                from,
                                new BigInteger(vector.get("r").asText()),
                                new BigInteger(vector.get("s").asText())));
        ObjectNode object = vector.withObject("transaction").put("chainId", 1);
        assertThat(askAll(
                        sign("vector", "'ethereumTransaction':" + object),
                        sign("vector", "'ethereumTransaction':\t" + object),
                        sign("vector", "'ethereumTransaction':" + vector.get("signingData"))))
                .containsExactly(expected, expected, expected);

        Result.Signed typed =
                signed(Request.sign("vector", Payload.of(EthereumTransaction.fromJson(object.toString()))));
        assertThat(json(typed.toString())).isEqualTo(expected);
        assertThat(typed.signedTransaction()).hasValue(raw);
        assertThat(typed.transactionId()).hasValue(id);
        assertThat(typed.from()).hasValue(from);
        assertThat(typed.psbt()).isEmpty();
        assertThat(typed.signedInputs()).isEmpty();
        assertThat(typed.isComplete()).isTrue();
    }

    @Test
    void aMinedTransactionWithAnAuthorization() {
        JsonNode vector = Vectors.json("eip-7702/signed.json").get(0);
        importKeyOf(vector);
        JsonNode answer = ask(sign("vector", "'ethereumTransaction':" + vector.get("transaction")));
        assertThat(answer.get("signedTransaction")).isEqualTo(vector.get("signedTransaction"));
        assertThat(answer.get("transactionId")).isEqualTo(vector.get("hash"));
    }

    @Test
    void typedDataIsSignedVerifiedAndRecovered() {
        JsonNode vector = Vectors.json("eip-712/mail.json");
        importKeyOf(vector);
        String mail = vector.get("typedData").toString();
        String signature = bare(vector, "signature");
        String check = "'signature':'" + signature + "','typedData':" + mail;
        JsonNode expected = json("{'signature':'" + signature + "','recoveryId':1}");
        assertThat(askAll(
                        sign("vector", "'typedData':" + mail),
                        sign("vector", "'typedData':'" + mail.replace("\"", "\\\"") + "'"),
                        sign("vector", "'format':'compact','typedData':" + mail),
                        "{'op':'verify','key':'vector'," + check + "}",
                        "{'op':'verify','key':'vector'," + check.replace("Bob!", "Eve!") + "}",
                        "{'op':'recover'," + check + "}"))
                .containsExactly(
                        expected,
                        expected,
                        json("{'signature':'" + signature.substring(0, 128) + "','recoveryId':1}"),
                        json("{'valid':true}"),
                        json("{'valid':false}"),
                        json("{'publicKey':'"
                                + store.find("vector").orElseThrow().publicKey().toHex() + "'}"));
        assertRefused("{'op':'verify','key':'vector','scheme':'schnorr'," + check + "}", BAD_REQUEST, "ECDSA only");

        Payload typed = Payload.of(TypedData.fromJson(mail));
        assertThat(signed(Request.sign("vector", typed)).signature()).isEqualTo(HEX.parseHex(signature));
        Result.Recovered signer = (Result.Recovered) answer(Request.recover(typed, HEX.parseHex(signature)));
        assertThat(EthereumAddress.of(signer.publicKey()).toString())
                .isEqualToIgnoringCase(vector.get("address").asText());
    }

    @Test
    void anAuthorization() {
        JsonNode vector = Vectors.json("eip-7702/eth-account.json").get("authorization");
        importKeyOf(vector);
        String fields = vector.<ObjectNode>deepCopy()
                .retain("chainId", "address", "nonce")
                .toString();
        JsonNode expected = json("{'signature':'" + bare(vector, "r") + bare(vector, "s") + "','recoveryId':0}");
        assertThat(ask(sign("vector", "'authorization':" + fields))).isEqualTo(expected);
        assertThat(json(answer(Request.sign("vector", Payload.of(Authorization.fromJson(fields))))
                        .toString()))
                .isEqualTo(expected);
    }

    @Test
    void aTronTransferAsHexAsANodesObjectAndTyped() {
        JsonNode vector = Vectors.json("tron/signed.json").get(4);
        importKeyOf(vector);
        JsonNode node = vector.get("transaction");
        String raw = node.get("raw_data_hex").asText();
        String signature = node.at("/signature/0").asText();
        JsonNode expected =
                json("{'signedTransaction':'0a%02x01%s1241%s','transactionId':%s,'signature':'%s','recoveryId':%s}"
                        .formatted(
                                raw.length() / 2,
                                raw,
                                signature,
                                node.get("txID"),
                                signature,
                                signature.substring(129)));
        assertThat(askAll(sign("vector", tron()), sign("vector", "'tronTransaction':" + node)))
                .containsExactly(expected, expected);
        assertThat(json(answer(Request.sign("vector", Payload.of(TronTransaction.fromHex(raw))))
                        .toString()))
                .isEqualTo(expected);
        assertRefused(sign("hot", tron()), BAD_REQUEST, "owner_address");
    }

    @Test
    void eachPathIsItsOwnSender() {
        List<JsonNode> answers = askAll(IntStream.range(0, 40)
                .mapToObj(i -> sign("hd", "'path':'m/44h/60h/" + i % 20 + "'," + TRANSFER))
                .toArray(String[]::new));
        for (int i = 0; i < 40; i++) {
            assertThat(EthereumAddress.of(Fixture.HD
                            .derive(KeyPath.parse("m/44h/60h/" + i % 20))
                            .key()
                            .publicKey()))
                    .hasToString(answers.get(i).get("from").asText());
        }
    }

    @Test
    void aNameThatGetsAnotherKeyGetsItsAddress() {
        assertThat(EthereumAddress.of(Fixture.HOT.publicKey()))
                .hasToString(ask(sign("hot", TRANSFER)).get("from").asText());
        store.delete("hot");
        store.importKey("hot", Fixture.HD, KeyPolicy.DEFAULT);
        assertThat(EthereumAddress.of(Fixture.HD.key().publicKey()))
                .hasToString(ask(sign("hot", TRANSFER)).get("from").asText());
    }

    @Test
    void optionsThatFitAreHonoured() {
        for (int nonce = 0; nonce < 8; nonce++) {
            String transfer = TRANSFER.replace("'nonce':0", "'nonce':" + nonce);
            String unsigned = EthereumTransaction.fromJson(json("{" + transfer + "}")
                            .get("ethereumTransaction")
                            .toString())
                    .toHex();
            String digest = "'hash':'keccak256','message':'" + unsigned + "'";
            for (String option :
                    List.of("'lowR':true", "'aux':'" + "07".repeat(32) + "'", "'format':'der'", "'scheme':'ecdsa'")) {
                List<JsonNode> both = askAll(sign("hot", option + "," + transfer), sign("hot", option + "," + digest));
                assertThat(both.get(0).get("signature"))
                        .isNotNull()
                        .isEqualTo(both.get(1).get("signature"));
            }
        }
    }

    @Test
    void fieldsThatContradictThePayloadAreRefused() {
        String word = "'" + "00".repeat(32) + "'";
        for (String payload : List.of(TRANSFER, DELEGATION, tron())) {
            assertRefused(sign("hot", payload + ",'hash':'keccak256'"), BAD_REQUEST, "its own hash");
            assertRefused(sign("hot", payload + ",'scheme':'schnorr'"), BAD_REQUEST, "ECDSA only");
            assertRefused(sign("hot", payload + ",'merkleRoot':" + word), BAD_REQUEST, "merkleRoot");
            assertRefused(sign("hot", payload + ",'finalize':true"), BAD_REQUEST, "finalize is for psbt");
            assertRefused(sign("hot", payload + ",'lowR':true,'aux':" + word), BAD_REQUEST, "contradict");
            assertRefused(sign("hot", payload + ",'aux':'00'"), BAD_REQUEST, "aux must be 32 bytes");
            assertRefused(sign("hot", payload + ",'digest':" + word), BAD_REQUEST, "exactly one");
            assertRefused(sign("hot", payload + ",'typedData':'{}'"), BAD_REQUEST, "exactly one");
            assertRefused(sign("hot", payload + "," + payload), BAD_REQUEST, "twice");
            assertRefused("{'op':'recover','signature':'00'," + payload + "}", BAD_REQUEST, "only be signed");
            assertRefused(
                    "{'op':'verify','key':'hot','signature':'00'," + payload + "}", BAD_REQUEST, "only be signed");
        }
        assertRefused(sign("hot", tron() + ",'format':'ethereum'"), BAD_REQUEST, "format does not go");
        assertRefused(sign("hot", "'finalize':false,'digest':" + word), BAD_REQUEST, "finalize is for psbt");
        assertRefused(sign("hot", "'ethereumTransaction':[]"), BAD_REQUEST, "an object or a string");
        assertRefused(sign("hot", "'authorization':'00'"), BAD_REQUEST, "must be an object");
        assertRefused(sign("hot", "'digest':{}"), BAD_REQUEST, "must be a string");
    }

    @Test
    void aBadRequestOrForbiddenKeyFailsAlone() {
        List<JsonNode> answers = askAll(
                sign("hot", TRANSFER),
                sign("off", TRANSFER),
                sign("schnorr only", TRANSFER),
                sign("nobody", TRANSFER),
                sign("hot", "'path':'m/0'," + TRANSFER),
                sign("hot", TRANSFER.replace("'nonce'", "'from':'" + PAYEE + "','nonce'")),
                sign("hot", TRANSFER.replace("'1500'", "1.5")),
                Fixture.line(1).strip(),
                sign("hot", TRANSFER));
        assertThat(answers)
                .extracting(answer -> answer.at("/error/code").asText())
                .containsExactly(
                        "",
                        "key_disabled",
                        "not_permitted",
                        "unknown_key",
                        "not_permitted",
                        "bad_request",
                        "bad_request",
                        "",
                        "");
        assertThat(answers.get(5).at("/error/message").asText()).startsWith("ethereumTransaction.from: ");
        assertThat(answers.get(6).at("/error/message").asText()).startsWith("ethereumTransaction.value: ");
        RecoverableSignature ofDigest = Ecdsa.sign(Fixture.HOT, Fixture.digest(1));
        assertThat(answers.get(7).get("signature").asText()).isEqualTo(HEX.formatHex(ofDigest.toCompact()));
        assertThat(answers.get(8)).isEqualTo(answers.get(0));
        assertThat(Fixture.codeOf(answer(Request.sign("hot", Payload.of(List::of)))))
                .isEqualTo(BAD_REQUEST);
    }

    @Test
    void effectsNeedNoKey() throws IOException {
        assertThat(Wire.decode(utf8(sign("nobody", TRANSFER))).effects())
                .extracting(Effect::kind)
                .containsExactly("transfer", "fee");
        byte[] approval = "Signmill approval\nKey: hot".getBytes(StandardCharsets.UTF_8);
        assertThat(List.of(
                        Payload.message(approval, Hash.EIP191),
                        Payload.message(new ByteArrayInputStream(approval), Hash.EIP191)))
                .allSatisfy(payload -> {
                    assertThat(Request.sign("k", payload).effects()).containsExactly(new Effect.Raw());
                    assertThat(payload.plainBytes()).isEqualTo(Hash.EIP191.digest(approval));
                });
        assertThat(Request.sign("k", Payload.text("hi", Hash.EIP191)).effects())
                .containsExactly(new Effect.Message(Chain.ETHEREUM));
        assertThat(Request.sign("k", Payload.text("hi", Hash.KECCAK256)).effects())
                .containsExactly(new Effect.Raw());
        assertThat(Fixture.sign(1).effects()).containsExactly(new Effect.Raw());
        assertThat(Request.recover(Payload.digest(new byte[32]), new byte[64])
                        .withRecoveryId(0)
                        .effects())
                .isEmpty();
        for (String bad : List.of("{", sign("hot", TRANSFER + ",'scheme':'taproot'"), sign("hot", "'psbt':''"))) {
            Request request = Wire.decode(utf8(bad));
            assertThatIllegalArgumentException()
                    .isThrownBy(request::effects)
                    .withMessage(((Result.Failed) answer(request)).message());
        }
    }

    @Test
    void aLargeTransactionCountsAgainstTheBound() {
        EthereumTransaction large = EthereumTransaction.builder()
                .chainId(1)
                .nonce(0)
                .gas(1)
                .gasPrice(BigInteger.ONE)
                .call(EthereumAddress.parse(PAYEE), new byte[200_000], BigInteger.ZERO)
                .build();
        pipeline.close();
        pipeline = gate.before(settings().workers(1), 1).build();
        var answers = IntStream.range(0, 200)
                .mapToObj(i -> pipeline.submit(Request.sign("hot", Payload.of(large)))
                        .map(result -> Fixture.codeOf(result) == ErrorCode.OVERLOADED)
                        .toFuture())
                .toList();
        assertThat(answers.get(199).join()).isTrue();
        gate.open();
        assertThat(answers.get(0).join()).isFalse();
    }

    @Test
    void anvilMinesWhatComesOut() throws Exception {
        JsonNode answer = ask(sign("hd", "'path':'m/44h/60h/0h/0/7'," + TRANSFER));
        try (Anvil anvil = new Anvil()) {
            anvil.call("anvil_setBalance", answer.get("from"), "0xde0b6b3a7640000");
            assertThat(anvil.call("eth_sendRawTransaction", answer.get("signedTransaction")))
                    .isEqualTo(answer.get("transactionId"));
            anvil.call("evm_mine");
            assertThat(anvil.call("eth_getBalance", PAYEE, "latest").asText()).isEqualTo("0x5dc");
        }
    }

    @Test
    void digestsLoadNoClassOfTheChains() throws Exception {
        assertThat(Jvm.run(List.of("-verbose:class"), DigestsOnly.class, folder.resolve("other")))
                .contains("recoveryId", "Interpreting")
                .doesNotContain("dev.signmill.chains", "Keccak");
    }

    static final class DigestsOnly {
        public static void main(String[] args) {
            byte[] lines = (Fixture.line(1) + "{\"id\":\"\\n\",\"op\":\"verify\"}").getBytes(StandardCharsets.UTF_8);
            try (var keys = Fixture.store(Path.of(args[0]));
                    Pipeline own = Pipeline.builder().store(keys).build()) {
                System.out.println(Fixture.linesOf(own.processLines(new ByteArrayInputStream(lines)))
                        .collectList()
                        .block());
            }
        }
    }
}
