package dev.signmill.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.formats.Addresses;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.server.internal.accounts.Accounts;
import dev.signmill.server.internal.accounts.AddressIndex;
import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.callers.Callers;
import java.math.BigInteger;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.utils.Numeric;
import reactor.core.publisher.Mono;

/** Web3Signer's routes, judged by web3j, with which Web3Signer signs. */
class EthereumTest extends ServerCase {
    private static final Credentials PEER = Credentials.create(HOT_SECRET);
    private static final String FROM = PEER.getAddress();
    private static final String TO = "0x" + "35".repeat(20);
    private static final String PUBLIC_KEY =
            Numeric.toHexStringNoPrefixZeroPadded(PEER.getEcKeyPair().getPublicKey(), 128);

    private static String hex(Sign.SignatureData made) {
        return "0x" + HEX.formatHex(made.getR()) + HEX.formatHex(made.getS()) + HEX.formatHex(made.getV());
    }

    private static String call(String method, String params) {
        return "{'jsonrpc':'2.0','id':7,'method':'" + method + "','params':[" + params + "]}";
    }

    /** The result, or the status with the error's code. */
    private String rpc(String body) throws Exception {
        HttpResponse<String> response = post("/", "", JSON, body);
        JsonNode answer = json(response.body());
        return answer.has("result")
                ? answer.get("result").asText()
                : response.statusCode() + " " + answer.at("/error/code");
    }

    private String signAs(String address) throws Exception {
        return rpc(call("eth_sign", "'" + address + "','hello'"));
    }

    private String transaction(String fields) throws Exception {
        return rpc(call("eth_signTransaction", "{'from':'" + FROM + "','nonce':'0x9','gas':'0x5208'," + fields + "}"));
    }

    @Test
    void theSigningRouteHashesWithNoPrefix() throws Exception {
        store.disable("cold");
        server = unguarded().noAuth("local").start();
        String path = "/api/v1/eth1/sign/";
        String expected = hex(Sign.signMessage(new byte[] {1, (byte) 0xab}, PEER.getEcKeyPair()));
        for (String key : List.of(PUBLIC_KEY, "0x" + PUBLIC_KEY, "0X" + PUBLIC_KEY.toUpperCase(Locale.ROOT))) {
            HttpResponse<String> response = post(path + key, "", JSON, "{'data':'0x01AB'}");
            assertThat(response.body()).isEqualTo(expected);
            assertThat(response.headers().firstValue("content-type").orElseThrow())
                    .startsWith("text/plain");
        }
        assertThat(post(path + PUBLIC_KEY, "", JSON, "{'data':'0x" + digest(5) + "','applyHash':false}")
                        .body())
                .isEqualTo(hex(Sign.signMessage(HEX.parseHex(digest(5)), PEER.getEcKeyPair(), false)));
        for (String bad : List.of(
                "",
                "{}",
                "{'data':''}",
                "{'data':'0x1'}",
                "{'data':'hello'}",
                "{'data':1}",
                "{'data':'0x01','data':'0x02'}",
                "{'data':'0x01','applyHash':false}",
                "{'data':'0x01','applyHash':'false'}",
                "{'data':'0x01','hash':false}")) {
            assertThat(outcome(post(path + PUBLIC_KEY, "", JSON, bad))).as(bad).isEqualTo("400 bad_request");
        }
        String negated = HEX.formatHex(HOT.publicKey().negate().toUncompressed(), 1, 65);
        for (String unknown : List.of("hot", "00".repeat(64), negated)) {
            assertThat(outcome(post(path + unknown, "", JSON, "{'data':'0x01'}")))
                    .isEqualTo("404 unknown_key");
        }
        assertThat(get("/api/v1/eth1/publicKeys", "").body()).isEqualTo("[\"0x" + PUBLIC_KEY + "\"]");
        assertThat(post("/reload", "", "text/plain", "").statusCode()).isEqualTo(202);
    }

    @Test
    void messagesGetThePrefixAndAreTextWithout0x() throws Exception {
        server = unguarded().noAuth("local").start();
        String text = hex(Sign.signPrefixedMessage("abcd é".getBytes(UTF_8), PEER.getEcKeyPair()));
        assertThat(rpc(call("eth_sign", "'" + FROM + "','abcd é'"))).isEqualTo(text);
        assertThat(rpc(call("personal_sign", "'0x6162636420c3a9','" + FROM + "'")))
                .isEqualTo(text);
        assertThat(rpc(call("personal_sign", "'abcd é','" + FROM + "',''"))).isEqualTo(text);
        for (String bad : List.of("'0x123'", "'\\ud800'", "7", "'a','b'")) {
            assertThat(rpc(call("eth_sign", "'" + FROM + "'," + bad))).as(bad).isEqualTo("400 -32602");
        }
        assertThat(signAs("0x1234")).isEqualTo("400 -32602");
        assertThat(signAs(TO)).isEqualTo("200 -32000");
        assertThat(rpc(call("eth_chainId", ""))).isEqualTo("200 -32000");
        assertThat(transaction("'to':'" + TO + "','gasPrice':1")).isEqualTo("400 -32602");
    }

    @Test
    void everyFieldOfATransactionIsHonouredOrRefused() throws Exception {
        server = unguarded().noAuth("local").chainId(BigInteger.ONE).start();
        assertThat(rpc(call("eth_chainId", ""))).isEqualTo("0x1");
        String legacy = "'to':'" + TO + "','gasPrice':'0x4a817c800','value':1000000000000000000";
        BigInteger nonce = BigInteger.valueOf(9);
        BigInteger gas = BigInteger.valueOf(21_000);
        BigInteger price = BigInteger.valueOf(20_000_000_000L);
        String expected = Numeric.toHexString(TransactionEncoder.signMessage(
                RawTransaction.createEtherTransaction(nonce, price, gas, TO, BigInteger.TEN.pow(18)), 1, PEER));
        for (String chain : List.of("", ",'chainId':null", ",'chainId':1", ",'chainId':'0x01'", ",'chainId':'1'")) {
            assertThat(transaction(legacy + chain)).isEqualTo(expected);
        }
        for (String bad : List.of("'chainId':5", "'chainId':'0x0'", "'chainId':1.0", "'privateFor':[]", "'value':2")) {
            assertThat(transaction(legacy + "," + bad)).as(bad).startsWith("400 -32");
        }
        assertThat(transaction(legacy + ",'accessList':[{'address':'" + TO + "','storageKeys':[]}]"))
                .startsWith("0x01")
                .contains("d7d694" + TO.substring(2) + "c0");
        assertThat(transaction("'gasPrice':'0x4a817c800','data':'0x6000'"))
                .isEqualTo(Numeric.toHexString(TransactionEncoder.signMessage(
                        RawTransaction.createContractTransaction(nonce, price, gas, BigInteger.ZERO, "0x6000"),
                        1,
                        PEER)));
        assertThat(transaction("'gasPrice':1,'value':1")).isEqualTo("400 -32602");
        assertThat(post("/", "", JSON, call("eth_sendTransaction", "{}")).body())
                .contains("eth_signTransaction", "broadcast elsewhere");
    }

    @Test
    void envelopesAndBatchesAreAsJsonRpcHasThem() throws Exception {
        server = unguarded().noAuth("local").chainId(BigInteger.TEN).start();
        for (String unreadable : List.of("", "{", "{} {}", "[".repeat(300), "[" + "1,".repeat(200_000) + "1]")) {
            assertThat(rpc(unreadable)).isEqualTo("400 -32700");
        }
        for (String invalid : List.of("1", "[]", "{'id':1,'method':'eth_chainId'}", "[" + "1,".repeat(1_000) + "1]")) {
            assertThat(rpc(invalid)).isEqualTo("400 -32600");
        }
        assertThat(rpc(call("eth_chainId", "").replace("[]", "'bar'"))).isEqualTo("400 -32600");
        assertThat(rpc("{'jsonrpc':'2.0','method':'eth_chainId','params':1}")).isEqualTo("400 -32600");
        assertThat(rpc(call("eth_chainId", "").replace("[]", "null"))).isEqualTo("0xa");
        assertThat(rpc(call("eth_getBalance", ""))).isEqualTo("200 -32601");
        String unanswered = call("eth_sign", "'" + FROM + "','hello'").replace("'id':7,", "");
        assertThat(post("/", "", JSON, unanswered).statusCode()).isEqualTo(204);

        JsonNode batch = json(post(
                        "/",
                        "",
                        JSON,
                        List.of(
                                        call("eth_chainId", "").replace("7", "123456789012345678901234567890"),
                                        call("eth_accounts", "").replace("7", "'é'"),
                                        unanswered,
                                        "5",
                                        call("eth_sign", "'" + TO + "','hello'"))
                                .toString())
                .body());
        assertThat(batch.findValuesAsText("id")).containsExactly("123456789012345678901234567890", "é", "null", "7");
        assertThat(batch.at("/0/result").asText()).isEqualTo("0xa");
        assertThat(batch.at("/1/result/1").asText()).isEqualTo(FROM);
        assertThat(batch.at("/2/error/code").asInt()).isEqualTo(-32600);
        assertThat(batch.at("/3/error/data/code").asText()).isEqualTo("unknown_key");
        assertThat(meters.get("signmill.requests").tag("op", "sign").timer().count())
                .as("only the unknown sender reached the pipeline")
                .isEqualTo(1);
    }

    @Test
    void aResultIsDroppedIfTheNamePassedToAnotherKeyWhileItWasMade() {
        unguarded();
        try (Callers callers = new Callers(pipeline, "local");
                AddressIndex index = new AddressIndex(store)) {
            Caller caller = callers.identify(new dev.signmill.server.internal.callers.Credentials(List.of(), null));
            Accounts accounts = new Accounts(store, index, limits);
            Function<String, Mono<String>> replacing = name -> Mono.fromSupplier(() -> {
                store.delete(name);
                return store.generate(name, KeyKind.SINGLE, KeyPolicy.DEFAULT).name();
            });

            assertThat(accounts.withPublicKey(caller, HOT.publicKey(), Mono::just)
                            .block())
                    .isEqualTo("hot");
            assertThat(accounts.withPublicKey(caller, HOT.publicKey(), replacing)
                            .block())
                    .isNull();
            EthereumAddress cold = EthereumAddress.of(COLD.publicKey());
            assertThat(accounts.withAddress(caller, cold, Mono::just).block()).isEqualTo("cold");
            assertThat(accounts.withAddress(caller, cold, replacing).block()).isNull();
        }
    }

    @Test
    void addressesFollowAnotherWriter() throws Exception {
        List<KeyInfo> made = new ArrayList<>();
        store.generateSeries("deposit", 1_100, KeyKind.SINGLE, KeyPolicy.DEFAULT, made::addAll);
        try (KeyStore writer = store) {
            store = KeyStore.openReadOnly(folder.resolve("store"), OPEN);
            server = unguarded().noAuth("local").start();
            assertThat(signAs(Addresses.ethereum(made.get(998).publicKey()))).startsWith("0x");
            assertThat(json(post("/", "", JSON, call("eth_accounts", "")).body())
                            .get("result"))
                    .hasSize(1_102)
                    .doesNotHaveDuplicates();

            // The name passes to another key, and the number of keys stays.
            String byHot = signAs(FROM);
            writer.delete("hot");
            String next = Addresses.ethereum(
                    writer.generate("hot", KeyKind.SINGLE, KeyPolicy.DEFAULT).publicKey());
            post("/reload", "", JSON, "");
            assertThat(signAs(next)).startsWith("0x").isNotEqualTo(byHot);
            assertThat(signAs(FROM)).isEqualTo("200 -32000");

            writer.importKey("a disabled twin", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT);
            writer.disable("a disabled twin");
            writer.importKey("back", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT);
            await(() -> signAs(FROM).equals(byHot));
        }
    }
}
