package dev.signmill.crypto.silentpayments;

import static dev.signmill.crypto.silentpayments.SilentAddress.Network.MAIN;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.silentpayments.SilentSender.Coin;
import dev.signmill.crypto.silentpayments.SilentTransaction.Input;
import dev.signmill.testing.Vectors;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every case of BIP-352. */
class SilentVectorsTest {
    private static final HexFormat HEX = HexFormat.of();

    private static List<JsonNode> all(String side) {
        return Vectors.cases(Vectors.json("bip-0352/send_and_receive_test_vectors.json"), 28).stream()
                .flatMap(c -> c.get(side).valueStream())
                .toList();
    }

    @Test
    void sends() {
        List<String> refusals = new ArrayList<>();
        for (JsonNode c : all("sending")) {
            List<Coin> coins = new ArrayList<>();
            List<String> keys = new ArrayList<>();
            for (JsonNode in : c.at("/given/vin")) {
                String id = in.get("txid").asText();
                byte[] key = input(in).key;
                if (key == null) {
                    coins.add(Coin.ineligible(id, in.get("vout").asInt(), spent(in)));
                } else {
                    coins.add(Coin.of(id, in.get("vout").asInt(), spent(in), key(in, "private_key")));
                    keys.add(HEX.formatHex(key));
                }
            }
            assertThat(keys).isEqualTo(texts(c.at("/expected/input_pub_keys")));
            List<SilentAddress> recipients = recipients(c.at("/given/recipients"));
            List<Set<String>> allowed = c.at("/expected/outputs")
                    .valueStream()
                    .map(outputs -> Set.copyOf(texts(outputs)))
                    .toList();
            if (allowed.get(0).isEmpty()) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> SilentSender.outputScripts(coins, recipients))
                        .satisfies(refusal -> refusals.add(refusal.getMessage()));
            } else {
                List<byte[]> scripts = SilentSender.outputScripts(coins, recipients);
                assertThat(scripts).hasSameSizeAs(recipients);
                assertThat(allowed)
                        .contains(scripts.stream()
                                .map(script -> HEX.formatHex(script).replaceFirst("^5120", ""))
                                .collect(Collectors.toSet()));
            }
        }
        assertThat(String.join("; ", refusals)).containsSubsequence("has a key", "add up to zero", "at most 2323");
    }

    @Test
    void receives() {
        all("receiving").forEach(c -> receive(c, 0));
    }

    /** The other way of matching. The case of 2,324 outputs would take seconds, and its limit is the same code. */
    @Test
    void receivesAmongManyLabels() {
        all("receiving").stream().filter(c -> c.get("expected").has("outputs")).forEach(c -> receive(c, 12));
    }

    private static void receive(JsonNode c, int idleLabels) {
        JsonNode given = c.get("given");
        JsonNode expected = c.get("expected");
        SigningKey spendKey = key(given.get("key_material"), "spend_priv_key");
        int[] labels =
                given.get("labels").valueStream().mapToInt(JsonNode::asInt).toArray();
        SilentScanner scanner = SilentScanner.of(
                key(given.get("key_material"), "scan_priv_key"),
                spendKey.publicKey(),
                IntStream.concat(IntStream.of(labels), IntStream.range(5_000, 5_000 + idleLabels))
                        .toArray());

        List<SilentAddress> addresses = new ArrayList<>(List.of(scanner.address(MAIN)));
        IntStream.of(labels)
                .forEach(m -> addresses.add(m == 0 ? scanner.changeAddress(MAIN) : scanner.address(MAIN, m)));
        assertThat(addresses).map(SilentAddress::toString).isEqualTo(texts(expected.get("addresses")));

        List<String> outputs = texts(given.get("outputs"));
        List<SilentPayment> found = scanner.scan(List.of(SilentTransaction.of(
                given.get("vin").valueStream().map(SilentVectorsTest::input).toList(),
                outputs.stream().map(x -> hex("5120" + x)).toList())));
        assertThat(found)
                .allMatch(
                        payment -> HEX.formatHex(payment.outputKey().toXOnly()).equals(outputs.get(payment.output())));
        if (expected.has("n_outputs")) {
            assertThat(found).hasSize(expected.get("n_outputs").asInt());
            return;
        }
        assertThat(found)
                .map(payment -> outputs.get(payment.output()) + payment.tweak().toHex() + signature(payment, spendKey))
                .containsExactlyInAnyOrderElementsOf(expected.get("outputs")
                        .valueStream()
                        .map(one -> one.get("pub_key").asText()
                                + one.get("priv_key_tweak").asText()
                                + one.get("signature").asText())
                        .toList());
    }

    /** Over the message and with the randomness that the BIP's cases use. */
    private static String signature(SilentPayment payment, SigningKey spendKey) {
        byte[] message = Hashing.sha256("message".getBytes(StandardCharsets.UTF_8));
        byte[] aux = Hashing.sha256("random auxiliary data".getBytes(StandardCharsets.UTF_8));
        return HEX.formatHex(Engine.shared().run(Schnorr.signing(payment.spendingKey(spendKey), message, aux)));
    }

    private static List<SilentAddress> recipients(JsonNode array) {
        List<SilentAddress> recipients = new ArrayList<>();
        for (JsonNode one : array) {
            SilentAddress address =
                    SilentAddress.parse(one.get("address").asText(), MAIN).orElseThrow();
            assertThat(List.of(address.scanKey(), address.spendKey()))
                    .map(NonZeroPoint::toHex)
                    .containsExactly(
                            one.get("scan_pub_key").asText(),
                            one.get("spend_pub_key").asText());
            recipients.addAll(Collections.nCopies(one.path("count").asInt(1), address));
        }
        return recipients;
    }

    private static Input input(JsonNode in) {
        ByteBuffer stack = ByteBuffer.wrap(hex(in, "txinwitness"));
        List<byte[]> witness = new ArrayList<>();
        for (int left = stack.hasRemaining() ? stack.get() : 0; left > 0; left--) {
            byte[] item = new byte[Byte.toUnsignedInt(stack.get())];
            stack.get(item);
            witness.add(item);
        }
        assertThat(stack.hasRemaining()).isFalse();
        return Input.of(in.get("txid").asText(), in.get("vout").asInt(), spent(in), hex(in, "scriptSig"), witness);
    }

    private static byte[] spent(JsonNode in) {
        return hex(in.at("/prevout/scriptPubKey"), "hex");
    }

    private static SigningKey key(JsonNode node, String field) {
        return SigningKey.fromBytes(hex(node, field)).orElseThrow();
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
