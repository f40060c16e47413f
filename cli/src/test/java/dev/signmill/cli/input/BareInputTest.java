package dev.signmill.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Signable;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.ethereum.Authorization;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.ethereum.TypedData;
import dev.signmill.chains.tron.TronTransaction;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BareInputTest {
    private static final NonZeroPoint OWNER =
            SigningKey.fromHex("46".repeat(32)).orElseThrow().publicKey();

    private static void assertRefused(byte[] file, String cause) {
        assertThatThrownBy(() -> BareInput.detect(file))
                .isInstanceOf(BadPayloadException.class)
                .hasMessageContaining(cause);
    }

    private static void assertRefused(String file, String cause) {
        assertRefused(file.getBytes(UTF_8), cause);
    }

    @Test
    void eachFormIsFoundHoweverItWasSaved() throws IOException {
        byte[] psbt = HexFormat.of().parseHex(Samples.psbt(OWNER));
        assertThat(BareInput.detect(psbt)).containsInstanceOf(Psbt.class);
        Map<String, Class<?>> forms = Map.of(
                Samples.psbt(OWNER),
                Psbt.class,
                Base64.getMimeEncoder().encodeToString(psbt),
                Psbt.class,
                Samples.rawBitcoin(1),
                BareInput.Unsignable.class,
                Samples.ETHEREUM_HEX,
                EthereumTransaction.class,
                '"' + Samples.ETHEREUM_HEX + '"',
                EthereumTransaction.class,
                Files.readString(Path.of("../examples/withdrawal.json")),
                EthereumTransaction.class,
                Samples.TYPED_DATA,
                TypedData.class,
                Samples.AUTHORIZATION,
                Authorization.class,
                Samples.tron(OWNER),
                TronTransaction.class,
                "{\"raw_data_hex\":\"" + Samples.tron(OWNER) + "\"}",
                TronTransaction.class);
        forms.forEach((text, kind) -> assertThat(List.of(
                        text.getBytes(UTF_8),
                        ("\uFEFF\r\n " + text + "\r\n").getBytes(UTF_8),
                        ("\uFEFF" + text + "\r\n").getBytes(UTF_16LE)))
                .allSatisfy(file -> assertThat(BareInput.detect(file)).as(text).containsInstanceOf(kind)));
    }

    @Test
    void aSignedTransactionIsDescribedButNotSignedAgain(@TempDir Path folder) throws IOException {
        String fields = "071e82520894" + "35".repeat(20) + "0580";
        String raw = Samples.tron(OWNER);
        int size = raw.length() / 2;
        Map<String, Signable> signed = Map.of(
                "0xdf" + fields + "250101",
                EthereumTransaction.fromHex("df" + fields + "018080"),
                (size < 128 ? "0a%02x".formatted(size) : "0a%02x01".formatted(size)) + raw + "1241" + "01".repeat(65),
                TronTransaction.fromHex(raw));
        for (var entry : signed.entrySet()) {
            Path file = Files.writeString(folder.resolve("signed"), entry.getKey());
            assertThat(BareInput.detect(Files.readAllBytes(file)).orElseThrow().effects())
                    .isEqualTo(entry.getValue().effects());
            assertThatThrownBy(() -> BareInput.toSign(file)).hasMessageContaining("signed already");
        }
        assertRefused("e1" + fields + "1b01820101", "every chain");
    }

    @Test
    void requestsAndOtherTextAreNotBare() {
        assertThat(List.of("", "hello", "{}", "{\"op\":\"verify\",\"address\":\"x\"}", "{\"id\":1,"))
                .allSatisfy(text ->
                        assertThat(BareInput.detect(text.getBytes(UTF_8))).isEmpty());
    }

    @Test
    void whatCouldBeTwoThingsIsRefused() {
        // An Ethereum transaction whose data goes on as a Bitcoin input and output would.
        String data = "00".repeat(8) + "00ffffffff" + "01" + "00".repeat(8) + "0151" + "000000";
        assertRefused(
                "02f83a0101" + "0101825208" + "94" + "35".repeat(20) + "80" + "9b" + data + "c0",
                "could be an Ethereum transaction or a raw Bitcoin transaction");
        assertRefused("{\"to\":\"\",\"raw_data_hex\":\"\"}", "could be an Ethereum transaction or a TRON");
    }

    @Test
    void aTransactionAsShortAsADigestGetsItsReadersComplaintToo() {
        String onEveryChain = "df071e82520894" + "35".repeat(20) + "0580808080";

        assertRefused(onEveryChain, "ethereumTransaction.chainId: is 0");
        assertRefused(onEveryChain, "--digest");
    }

    @Test
    void damageIsNamedByTheLikelyReader() {
        assertRefused(Samples.ETHEREUM_HEX + "00", "ethereumTransaction");
        assertRefused(Samples.tron(OWNER) + "00", "tronTransaction");
        assertRefused(Samples.ETHEREUM_HEX + "0", "odd number");
        assertRefused("46".repeat(32), "--digest");
        assertRefused("4646", "no transaction");
        assertRefused(Samples.AUTHORIZATION + "\n" + Samples.AUTHORIZATION, "give one value");
        assertRefused(Samples.TYPED_DATA.getBytes(ISO_8859_1), "UTF-8");
        assertRefused(Samples.AUTHORIZATION + " ".repeat(BareInput.MAX_BYTES), "is over");
    }
}
