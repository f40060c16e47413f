package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.ethereum.TypedData;
import dev.signmill.cli.input.Samples;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.pipeline.Hash;
import fr.acinq.secp256k1.Secp256k1;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code inspect}, and {@code sign} and {@code verify} of what is no digest. */
class TransactionsIT extends CommandCase {
    private static final HexFormat HEX = HexFormat.of();
    private static final NonZeroPoint OTHER =
            SigningKey.fromHex("46".repeat(32)).orElseThrow().publicKey();

    @BeforeEach
    void quickly() {
        withoutC2();
    }

    private static String request(String field, String value) {
        return "{\"op\":\"sign\",\"key\":\"hot\",\"" + field + "\":"
                + (value.startsWith("{") ? value : '"' + value + '"') + "}";
    }

    private static String callOnPolygon(String data) {
        return request(
                "ethereumTransaction",
                "{\"chainId\":137,\"nonce\":0,\"gas\":50000,\"gasPrice\":1000000000,\"to\":\"%s\",\"data\":\"%s\"}"
                        .formatted(
                                Samples.PAYEE,
                                data + "00".repeat(12) + "35".repeat(20) + "%064x".formatted(1_500_000)));
    }

    /** R and s, from libsecp256k1. */
    private static String signatureOf(byte[] digest) {
        return HEX.formatHex(Secp256k1.get().sign(digest, HEX.parseHex(SECRET), null));
    }

    private Run signed(String content, String options) throws Exception {
        Files.writeString(here.resolve("content"), content);
        return signmill("sign --key hot content " + options);
    }

    @Test
    void inspectSaysWhatEachRequestWouldDo() throws Exception {
        environment.keySet().removeIf(name -> name.startsWith("SIGNMILL"));
        Files.write(
                here.resolve("requests"),
                List.of(
                        request("ethereumTransaction", Samples.ETHEREUM_HEX).replace("{", "{\"id\":\"w\u202e1\","),
                        callOnPolygon("0xa9059cbb"),
                        callOnPolygon("0x095ea7b3"),
                        request("psbt", Samples.psbt(HOT.publicKey(), OTHER)),
                        request("tronTransaction", Samples.tron(OTHER)),
                        request("typedData", Samples.TYPED_DATA),
                        request("authorization", Samples.AUTHORIZATION),
                        request("digest", "00"),
                        request("digest", "00".repeat(32))));
        assertThat(signmill("inspect requests").expect(1))
                .startsWith("""
                        Line 1, id "w\\u202e1"
                          Pays 1 ETH to 0x3535353535353535353535353535353535353535 on chain 1
                          Costs at most 0.00042 ETH in fees
                        """)
                .containsSubsequence(
                        "Pays 1500000 base units of the token " + Samples.PAYEE + " to 0x3535",
                        "at most 0.00005 of the chain's coin",
                        "0x095ea7b3 (approve); this is not understood",
                        "Pays 0.001 BTC to bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4\n",
                        "Claims a fee of 0.0012 BTC, which is unproved",
                        "Pays 1.5 TRX to " + Samples.TRON_PAYEE,
                        "  Costs what the network charges",
                        "\"Order\" for \"caf\u00e9\\u001B[2J\\u202e\\udb40\\udc41\\\"\" on every chain",
                        "Hands the whole account",
                        "Line 8\n  Refused: digest must be 32 bytes",
                        "could be any transaction");

        Run json = signmill("inspect --json < requests");
        assertThat(json.expect(1)).doesNotContain("\u202e", "\u001b");
        List<JsonNode> lines = json.json();
        assertThat(lines.get(0).get("id").asText()).isEqualTo("w\u202e1");
        assertThat(lines.get(1).at("/effects/0")).isEqualTo(parse("""
                {"kind":"transfer","chain":"ethereum","chainId":"137","contract":"%s","to":"0x%s","amount":"1500000"}
                """.formatted(Samples.PAYEE, "35".repeat(20))));
        assertThat(lines.get(3).at("/effects/1/proved")).hasToString("false");
        assertThat(lines.get(5).at("/effects/0/domainName").asText())
                .isEqualTo("caf\u00e9\u001b[2J\u202e\udb40\udc41\"");
        assertThat(lines.get(7).at("/error/message").asText()).contains("32 bytes");
    }

    @Test
    void inspectTakesWhatIsBareUnlessItHidesARequest() throws Exception {
        assertThat(run("echo " + Samples.rawBitcoin(1) + " | \"$S\" inspect --network test")
                        .expect(0))
                .startsWith("Pays 0.001 BTC to tb1qw508d6qejxtdg4y5r3zarvary0c5xw7kxpjzsx\nThe fee is unknown");
        Files.writeString(
                here.resolve("two-faced"),
                "{\"raw_data_hex\":\"%s\",\"raw_data\":%n%s%n}"
                        .formatted(Samples.tron(OTHER), request("digest", "00".repeat(32))));
        assertThat(signmill("inspect two-faced").complaint(1)).contains("a line inside it is a request");
    }

    @Test
    void theReadmesWithdrawalComesOutAsItShows() throws Exception {
        givenAStore();
        Path file = ROOT.resolve("examples/withdrawal.json");
        String unsigned = EthereumTransaction.fromJson(text(file)).toHex();
        String signature = signatureOf(Hash.KECCAK256.digest(HEX.parseHex(unsigned.substring(2))));
        String signed = signmill("sign --key hot '" + file + "'").expect(0).strip();
        assertThat(signed)
                .contains(unsigned.substring(6))
                .endsWith(signature.substring(0, 64) + "a0" + signature.substring(64));
        assertThat(text(ROOT.resolve("README.md"))).contains(signed.substring(0, 40));
    }

    @Test
    void signPrintsWhatEachChainTakes() throws Exception {
        givenAStore();
        String tron = Samples.tron(HOT.publicKey());
        assertThat(signed(tron, "").expect(0))
                .contains(tron + "1241" + signatureOf(Hash.SHA256.digest(HEX.parseHex(tron))));

        byte[] authorization = Hash.KECCAK256.digest(HEX.parseHex("05d70194" + Samples.PAYEE.substring(2) + "03"));
        assertThat(signed(Samples.AUTHORIZATION, "").expect(0)).matches(signatureOf(authorization) + "1[bc]\n");

        String typed = signed(Samples.TYPED_DATA, "").expect(0).strip();
        assertThat(typed)
                .matches(signatureOf(TypedData.fromJson(Samples.TYPED_DATA).digest()) + "1[bc]");
        assertThat(signmill("verify content --public-key " + HOT.publicKey().toHex() + " --signature " + typed)
                        .expect(0))
                .isEqualTo("valid\n");
    }

    @Test
    void aPsbtIsFinalizedOnlyWhenItIsComplete() throws Exception {
        givenAStore();
        Files.write(here.resolve("binary"), HEX.parseHex(Samples.psbt(HOT.publicKey())));
        assertThat(signmill("sign --key hot --finalize - < binary").expect(0))
                .startsWith("020000000001")
                .endsWith(HOT.publicKey().toHex() + "00000000\n");

        Run partly = signed(Samples.psbt(HOT.publicKey(), OTHER), "--finalize");
        assertThat(partly.expect(1))
                .startsWith("70736274ff")
                .contains(HOT.publicKey().toHex());
        assertThat(partly.err()).contains("other signers");
        assertThat(signed(Samples.rawBitcoin(1), "").complaint(1)).contains("export a PSBT");
    }
}
