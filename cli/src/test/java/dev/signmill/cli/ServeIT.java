package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.formats.Addresses;
import dev.signmill.keystore.Passphrase;
import dev.signmill.policy.AuditLog;
import dev.signmill.testing.Anvil;
import dev.signmill.testing.Judges;
import dev.signmill.testing.SoftHsm;
import java.io.BufferedReader;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.protocol.core.methods.response.EthSign;
import org.web3j.protocol.http.HttpService;
import org.web3j.utils.Numeric;

/** {@code signmill serve} on loopback, with the clients that users have. */
class ServeIT extends CommandCase {
    private static final String FROM = Addresses.ethereum(HOT.publicKey());
    private static final String TO = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
    private static final String CURL = "curl -sS --noproxy '*' ";
    private static final String JSON = " -H 'Content-Type: application/json' ";
    private static final String LINE = "{\"op\":\"sign\",\"key\":\"hot\",\"text\":\"a\",\"hash\":\"eip191\"}\n";

    private Process server;
    private String url;

    private String log() {
        return text(here.resolve("server.log"));
    }

    private String logged(String pattern) throws InterruptedException {
        Matcher found = Pattern.compile(pattern).matcher("");
        while (!found.reset(log()).find()) {
            assertThat(server.isAlive()).as(log()).isTrue();
            Thread.sleep(20);
        }
        return found.group(1);
    }

    private void serve(String policy, String options) throws Exception {
        Files.writeString(here.resolve("policy.yaml"), policy);
        AuditLog.create(here.resolve("audit"), Passphrase.of("open sesame".toCharArray()));
        serve("--policy policy.yaml --audit audit " + options);
    }

    private void serve(String options) throws Exception {
        server = start(shell("exec \"$S\" serve --listen 127.0.0.1:0 " + options)
                .redirectError(here.resolve("server.log").toFile()));
        url = logged("Listening on (\\S+);");
        environment.put("SIGNER", url);
    }

    @TestFactory
    @Tag("slow")
    List<DynamicTest> clientsWorkUnchanged() throws Exception {
        withoutC2();
        givenAStore();
        List<String> made = signmill("token tools").expect(0).lines().toList();
        environment.put("TOKEN", made.get(0));
        environment.put("SECRET", "0x" + SECRET.replaceFirst("^0x", ""));
        serve("version: 1\ncallers:\n" + made.get(1) + """

                assets: {eth: {chain: ethereum, chainId: 31337}}
                rules:
                  - {name: a, callers: [tools], keys: [hot], allow: message}
                  - {name: b, callers: [tools], keys: [hot], allow: typedData, chainId: 31337, contract: any, primaryType: any}
                  - {name: c, callers: [tools], keys: [hot], allow: delegation, chainId: 31337, to: any}
                  - {name: d, callers: [tools], keys: [hot], allow: transfer, asset: eth, to: any, maxAmount: 1, maxFee: 1}
                  - {name: e, callers: [tools], keys: [hot], allow: call, asset: eth, contract: create, maxAmount: 0, maxFee: 1}
                  - {name: f, callers: [tools], keys: [hot], allow: call, asset: eth, contract: any, selector: 0x12345678,
                     maxAmount: 0, maxFee: 1}
                """, "--chain-id 31337 --metrics-port 0");
        return List.of(
                dynamicTest("ethers and viem", this::ethersAndViem),
                dynamicTest("web3j", this::web3j),
                dynamicTest("cast", this::cast),
                dynamicTest("curl", this::curl),
                dynamicTest("SIGTERM, and a log with no token", this::sigterm));
    }

    private void ethersAndViem() throws Exception {
        environment.put("NODE_PATH", Judges.installed("node_modules").toString());
        assertThat(run("node '" + ROOT.resolve("cli/src/test/js/clients.cjs") + "'")
                        .expect(0))
                .isEqualTo("both agree\n");
    }

    private void web3j() throws Exception {
        HttpService service = new HttpService(url);
        service.addHeader("Authorization", "Bearer " + environment.get("TOKEN"));
        Web3j client = Web3j.build(service);
        Credentials local = Credentials.create(SECRET);
        assertThat(client.ethAccounts().send().getAccounts()).containsExactly(local.getAddress());
        assertThat(client.ethChainId().send().getChainId()).isEqualTo(31_337);
        Sign.SignatureData own = Sign.signPrefixedMessage(new byte[] {1}, local.getEcKeyPair());
        assertThat(Sign.signatureDataFromHex(client.ethSign(FROM, "0x01").send().getSignature()))
                .isEqualTo(own);

        BigInteger one = BigInteger.ONE;
        BigInteger gas = BigInteger.valueOf(21_000);
        Transaction transfer = Transaction.createEtherTransaction(FROM, one, one, gas, TO, one);
        assertThat(new Request<>("eth_signTransaction", List.of(transfer), service, EthSign.class)
                        .send()
                        .getResult())
                .isEqualTo(Numeric.toHexString(TransactionEncoder.signMessage(
                        RawTransaction.createEtherTransaction(one, one, gas, TO, one), 31_337, local)));
        client.shutdown();
    }

    private void cast() throws Exception {
        environment.put("CAST", Judges.installed("cast").toString());
        List<String> signed = run("""
                set -e
                export NO_PROXY='*' ETH_RPC_URL=$SIGNER ETH_RPC_HEADERS="Authorization: Bearer $TOKEN"
                transfer='%s --value 1ether --nonce 3 --gas-limit 21000 --gas-price 30gwei --priority-gas-price 1gwei'
                "$CAST" mktx $transfer --ethsign --from %s
                "$CAST" mktx $transfer --private-key "$SECRET"
                "$CAST" rpc eth_sign %2$s 0x01 | tr -d '"'
                "$CAST" wallet sign --private-key "$SECRET" 0x01
                """.formatted(TO, FROM)).expect(0).lines().toList();
        assertThat(signed.get(0)).startsWith("0x02").isEqualTo(signed.get(1));
        assertThat(signed.get(2)).hasSize(132).isEqualTo(signed.get(3));
    }

    private void curl() throws Exception {
        String curl = CURL + "-H \"Authorization: Bearer $TOKEN\" ";
        Files.writeString(here.resolve("lines"), LINE + (" ".repeat(2_000) + "{}\n").repeat(999));
        for (String protocol : List.of("--http1.1", "--http2", "--http2-prior-knowledge")) {
            List<JsonNode> answers = run(curl + protocol
                            + " -H 'Content-Type: application/x-ndjson' --data-binary @lines $SIGNER/v1/requests")
                    .json();
            assertThat(answers).as(protocol).hasSize(1_000);
            assertThat(answers.get(0).has("signature")).isTrue();
            assertThat(run(CURL + protocol + JSON + "--data-binary @lines $SIGNER/v1/requests")
                            .expect(0))
                    .contains("unauthenticated");
        }
        assertThat(run(curl + "$SIGNER/v1/keys/hot").json())
                .isEqualTo(signmill("key show hot --json").json());
        assertThat(run(CURL + logged("/ready on (\\S+)\\.") + "/metrics").expect(0))
                .contains(
                        "signmill_http_responses_total{route=\"/v1/requests\",status=\"401\"} 3", "signmill_requests");
    }

    private void sigterm() throws Exception {
        run(CURL + "-H \"Authorization: Bearer $TOKEN$(printf '\\001')\" $SIGNER/v1/keys")
                .expect(0);
        Process client =
                start(shell("exec " + CURL + "-N -X POST -T . --no-progress-meter -H \"Authorization: Bearer $TOKEN\""
                        + " -H 'Content-Type: application/x-ndjson' $SIGNER/v1/requests"));
        BufferedReader answers = client.inputReader(StandardCharsets.UTF_8);
        try (Writer lines = client.outputWriter(StandardCharsets.UTF_8)) {
            lines.append(LINE).flush();
            assertThat(answers.readLine()).contains("signature");
            server.destroy();
            assertThat(answers.readLine()).contains("\"code\":\"closed\"");
        }
        assertThat(server.waitFor()).isEqualTo(143);
        assertThat(log()).contains("Stopping").doesNotContain(environment.get("TOKEN"), "Exception");
    }

    private String withdraw(int nonce) throws Exception {
        return run(CURL + "--cacert ca.pem --cert client.pem --key client.key -w '%{http_code} HTTP/%{http_version}'"
                        + JSON + "$SIGNER/v1/requests -d '" + """
                        {"op":"sign","key":"hot","ethereumTransaction":{"chainId":31337,"nonce":%d,"to":"%s",
                         "value":"2000000000000000000","gas":21000,"maxFeePerGas":"30000000000","maxPriorityFeePerGas":1}}'
                        """.formatted(nonce, TO))
                .expect(0);
    }

    @Test
    void theReadmesWithdrawalIsSignedWithNobodyAtHandAndSigtermEndsIt() throws Exception {
        Judges.onThePath("curl");
        withoutC2();
        givenAStore();
        environment.remove("SIGNMILL_PASSPHRASE");
        environment.put("TOKEN", "not looked at");
        serve("--no-auth --passphrase-command 'echo open sesame'");
        Matcher curl =
                Pattern.compile("curl (localhost:9000)(.*\n.*)\n +# +(.*?)…").matcher(text(ROOT.resolve("README.md")));
        assertThat(curl.find()).isTrue();

        assertThat(run("cd '" + ROOT + "'; " + CURL + url + curl.group(2)).expect(0))
                .startsWith(curl.group(3));
        sigterm();
    }

    @Test
    @Tag("slow")
    void theGuidesFirstWithdrawalIsAsShown() throws Exception {
        withoutC2();
        List<String> blocks = Pattern.compile("(?m)(^    .*\n)+")
                .matcher(text(ROOT.resolve("docs/guides/service.md")))
                .results()
                .map(block -> block.group().replaceAll("(?m)^    ", ""))
                .toList();
        String start = "set -e; signmill() { \"$S\" \"$@\"; }\n";
        String[] setUpAndOptions = blocks.get(0).split("signmill serve ", 2);
        run(start + setUpAndOptions[0]).expect(0);
        environment.put("SIGNMILL_STORE", "store");
        serve(setUpAndOptions[1]);

        Run asked = run(start + blocks.get(1).replace("curl -sS localhost:9000", CURL + url));

        assertThat(blocks.get(1).lines().filter(line -> line.startsWith("#")))
                .hasSize(3)
                .allSatisfy(shown -> assertThat(asked.expect(0)).contains(shown.replaceAll("^# +|…$", "")));
    }

    @Test
    @Tag("slow")
    void aTokenUnlocksTheStoreAndTheLogsKey() throws Exception {
        withoutC2();
        SoftHsm hsm = new SoftHsm(here.resolve("hsm"));
        environment.put(SoftHsm.VARIABLE, hsm.settings());
        environment.put(
                "SIGNMILL_PKCS11", hsm.newToken(here.resolve("token"), "739154").toString());
        environment.put("SIGNMILL_PKCS11_PIN", "739154");
        environment.remove("SIGNMILL_PASSPHRASE");
        run("set -e; \"$S\" init; \"$S\" key new hot; \"$S\" audit init audit").expect(0);
        serve("--no-auth --audit audit");

        assertThat(run(CURL + JSON + "-d '" + LINE + "' $SIGNER/v1/requests").expect(0))
                .contains("signature");
        assertThat(run(CURL + "$SIGNER/v1/checkpoint").expect(0).lines())
                .element(1)
                .isEqualTo("1");
    }

    @Test
    @Tag("slow")
    void aWithdrawalOverMutualTlsIsMinedAndTheNextMeetsTheLimit() throws Exception {
        withoutC2();
        givenAStore();
        // The manual's own commands; and the server's key in the form that older tools write.
        Matcher commands = Pattern.compile("(?m)(^    (new=|openssl ).*\n(^        .*\n)*)+")
                .matcher(text(ROOT.resolve("docs/guides/service.md")));
        assertThat(commands.find()).isTrue();
        run("set -e\n" + commands.group() + "openssl ec -in server.key -out sec1.key")
                .expect(0);
        serve(
                "version: 1\ncallers:\n"
                        + signmill("token withdrawals --certificate client.pem").expect(0)
                        + """
                        assets: {eth: {chain: ethereum, chainId: 31337}}
                        limits: {daily: {asset: eth, amount: 3, per: 24h, keys: [hot]}}
                        rules:
                          - {name: small, allow: transfer, callers: [withdrawals], keys: [hot], asset: eth, to: any,
                             maxAmount: 5, maxFee: 0.01}
                        """,
                "--tls-cert server.pem --tls-key sec1.key --client-ca ca.pem");

        List<String> first = withdraw(0).lines().toList();
        assertThat(first.get(1)).isEqualTo("200 HTTP/2");
        assertThat(withdraw(1)).contains("\"code\":\"limit_exceeded\"").endsWith("403 HTTP/2");
        run(CURL + "--fail --cacert ca.pem --cert client.pem --key client.key -o checkpoint $SIGNER/v1/checkpoint")
                .expect(0);
        assertThat(Files.readAllLines(here.resolve("checkpoint")).get(1)).isEqualTo("2");
        server.destroy();
        server.waitFor();
        signmill("audit verify audit --since checkpoint").expect(0);

        try (Anvil anvil = new Anvil()) {
            anvil.call("anvil_setBalance", FROM, "0x" + "f".repeat(20));
            anvil.call(
                    "eth_sendRawTransaction",
                    parse(first.get(0)).get("signedTransaction").asText());
            anvil.call("evm_mine");
            assertThat(anvil.call("eth_getBalance", TO, "latest").asText()).isEqualTo("0x1bc16d674ec80000");
        }
    }

    @Test
    void itDoesNotStartOpenToStrangers() throws Exception {
        withoutC2();
        assertThat(signmill("serve").complaint(2)).contains("--policy", "--no-auth");
        // An address for documentation, which no machine has.
        assertThat(signmill("serve --no-auth --plaintext --listen 192.0.2.1:9000")
                        .complaint(2))
                .contains("loopback only");
        assertThat(signmill("serve --policy p --audit a --listen 192.0.2.1:9000")
                        .complaint(2))
                .contains("--tls-cert", "--plaintext");
    }
}
