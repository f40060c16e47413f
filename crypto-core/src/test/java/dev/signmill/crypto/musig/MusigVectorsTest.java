package dev.signmill.crypto.musig;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.support.Peer;
import dev.signmill.testing.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.OptionalInt;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Every case of BIP-327. */
class MusigVectorsTest {
    /** What our messages say for each of the vectors' faults. */
    private static final Map<String, String> WORDS = Map.of(
            "pubkey", "the key of signer",
            "pubnonce", "the nonce of signer",
            "psig", "the partial signature of signer",
            "aggnonce", "the aggregate nonce",
            "aggothernonce", "the others' nonce",
            "The signer's pubkey must be included in the list of pubkeys.", "not among the signers",
            "The result of tweaking cannot be infinity.", "cancels the key",
            "The tweak must be less than n.", "no scalar");

    private JsonNode file;

    @Test
    void sortsKeys() {
        read("key_sort");
        assertThat(AggregateKey.sort(points("pubkeys"))).hasSize(6).isEqualTo(points("sorted_pubkeys"));
    }

    @Test
    void aggregatesKeys() {
        read("key_agg");
        for (JsonNode c : cases(file.get("valid_test_cases"), 4)) {
            assertThat(key(c).publicKey().toXOnly()).isEqualTo(hex(c, "expected"));
        }
        cases(file.get("error_test_cases"), 5).forEach(c -> failsAsTold(c, () -> key(c)));
    }

    @Test
    void generatesNonces() {
        read("nonce_gen");
        for (JsonNode c : cases(file.get("test_cases"), 4)) {
            byte[] secret = optional(c, "sk");
            byte[] extra = optional(c, "extra_in");
            SecretNonce nonce = SecretNonce.derive(
                    hex(c, "rand_"),
                    secret == null ? null : SigningKey.fromBytes(secret).orElseThrow(),
                    NonZeroPoint.fromBytes(hex(c, "pk")).orElseThrow(),
                    optional(c, "aggpk"),
                    optional(c, "msg"),
                    extra == null ? new byte[0] : extra);
            SecretNonce.Scalars k = nonce.take();
            assertThat(k.k1().toHex() + k.k2().toHex() + nonce.signer.toHex())
                    .isEqualToIgnoringCase(c.get("expected_secnonce").asText());
            assertThat(nonce.publicNonce()).isEqualTo(hex(c, "expected_pubnonce"));
        }
    }

    @Test
    void aggregatesNonces() {
        read("nonce_agg");
        for (JsonNode c : cases(file.get("valid_test_cases"), 2)) {
            assertThat(MusigSession.aggregateNonces(picked(c, "pnonce_indices", "pnonces")))
                    .isEqualTo(hex(c, "expected"));
        }
        for (JsonNode c : cases(file.get("error_test_cases"), 3)) {
            failsAsTold(c, () -> MusigSession.aggregateNonces(picked(c, "pnonce_indices", "pnonces")));
        }
    }

    @Test
    void signsAndVerifies() {
        read("sign_verify");
        for (JsonNode c : cases(file.get("valid_test_cases"), 6)) {
            assertThat(MusigSession.aggregateNonces(nonces(c))).isEqualTo(one(c, "aggnonce"));
            MusigSession fromSum = MusigSession.ofAggregateNonce(key(c), one(c, "aggnonce"), one(c, "msg"));
            for (MusigSession session : List.of(fromSum, MusigSession.of(key(c), nonces(c), one(c, "msg")))) {
                signsAsTold(c, session, hex(file.get("secnonces").get(0).asText()));
            }
        }
        for (JsonNode c : cases(file.get("sign_error_test_cases"), 6)) {
            ThrowingCallable signing = () -> MusigSession.ofAggregateNonce(key(c), one(c, "aggnonce"), one(c, "msg"))
                    .sign(signer(), nonce(one(c, "secnonce")));
            if (c.get("secnonce_index").asInt() == 0) {
                failsAsTold(c, signing);
            } else {
                // The zeros that stand for a used nonce. Here no nonce can hold them.
                assertThatThrownBy(signing).isInstanceOf(NoSuchElementException.class);
            }
        }
        for (JsonNode c : cases(file.get("verify_fail_test_cases"), 3)) {
            assertThat(verifies(c, MusigSession.of(key(c), nonces(c), one(c, "msg")), hex(c, "sig")))
                    .isFalse();
        }
        for (JsonNode c : cases(file.get("verify_error_test_cases"), 2)) {
            failsAsTold(c, () -> MusigSession.of(key(c), nonces(c), one(c, "msg")));
            byte[] sum = hex(file.get("aggnonces").get(0).asText());
            failsAsTold(c, () -> verifies(c, MusigSession.ofAggregateNonce(key(c), sum, one(c, "msg")), hex(c, "sig")));
        }
    }

    @Test
    void signsUnderTweaks() {
        read("tweak");
        for (JsonNode c : cases(file.get("valid_test_cases"), 5)) {
            signsAsTold(c, MusigSession.of(key(c), nonces(c), hex(file, "msg")), hex(file, "secnonce"));
        }
        cases(file.get("error_test_cases"), 1).forEach(c -> failsAsTold(c, () -> key(c)));
    }

    @Test
    void signsLast() {
        read("det_sign");
        for (JsonNode c : cases(file.get("valid_test_cases"), 4)) {
            LastContribution last = last(c);
            assertThat(last.publicNonce())
                    .isEqualTo(hex(c.get("expected").get(0).asText()));
            assertThat(last.partialSignature())
                    .isEqualTo(hex(c.get("expected").get(1).asText()));
        }
        cases(file.get("error_test_cases"), 5).forEach(c -> failsAsTold(c, () -> last(c)));
    }

    @Test
    void aggregatesSignatures() {
        read("sig_agg");
        for (JsonNode c : cases(file.get("valid_test_cases"), 4)) {
            assertThat(MusigSession.aggregateNonces(nonces(c))).isEqualTo(hex(c, "aggnonce"));
            assertThat(signature(c)).isEqualTo(hex(c, "expected"));
            assertThat(Peer.verifiesSchnorr(
                            signature(c), hex(file, "msg"), key(c).publicKey().toXOnly()))
                    .isTrue();
        }
        cases(file.get("error_test_cases"), 1).forEach(c -> failsAsTold(c, () -> signature(c)));
    }

    private void signsAsTold(JsonNode c, MusigSession session, byte[] secretNonce) {
        assertThat(session.sign(signer(), nonce(secretNonce))).isEqualTo(hex(c, "expected"));
        assertThat(verifies(c, session, hex(c, "expected"))).isTrue();
    }

    private static void failsAsTold(JsonNode c, ThrowingCallable call) {
        JsonNode error = c.get("error");
        Throwable thrown = catchThrowable(call);
        assertThat(thrown)
                .as(c.get("comment").asText())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(WORDS.get(
                        error.get(error.has("contrib") ? "contrib" : "message").asText()));
        if (error.has("contrib")) {
            JsonNode signer = error.get("signer");
            assertThat(((InvalidContributionException) thrown).signer())
                    .isEqualTo(signer.isNull() ? OptionalInt.empty() : OptionalInt.of(signer.asInt()));
        }
    }

    private boolean verifies(JsonNode c, MusigSession session, byte[] partial) {
        int signer = c.get("signer_index").asInt();
        return session.verify(signer, nonces(c).get(signer), partial);
    }

    private byte[] signature(JsonNode c) {
        return MusigSession.ofAggregateNonce(key(c), hex(c, "aggnonce"), hex(file, "msg"))
                .aggregate(picked(c, "psig_indices", "psigs"));
    }

    private LastContribution last(JsonNode c) {
        return LastContribution.sign(signer(), key(c), hex(c, "aggothernonce"), one(c, "msg"), optional(c, "rand"));
    }

    private AggregateKey key(JsonNode c) {
        AggregateKey key = AggregateKey.fromBytes(picked(c, "key_indices", "pubkeys"));
        List<byte[]> tweaks = c.has("tweak_indices") ? picked(c, "tweak_indices", "tweaks") : all(c.path("tweaks"));
        for (int i = 0; i < tweaks.size(); i++) {
            Scalar tweak = Scalar.fromBytes(tweaks.get(i)).orElseThrow(() -> new IllegalArgumentException("no scalar"));
            key = c.get("is_xonly").get(i).asBoolean() ? key.withXOnlyTweak(tweak) : key.withPlainTweak(tweak);
        }
        return key;
    }

    private static SecretNonce nonce(byte[] bytes) {
        return new SecretNonce(
                NonZeroPoint.fromBytes(Arrays.copyOfRange(bytes, 64, 97)).orElseThrow(),
                i -> Scalar.fromBytesModOrder(Arrays.copyOfRange(bytes, 32 * i, 32 * i + 32)));
    }

    private void read(String name) {
        file = Vectors.json("bip-0327/" + name + "_vectors.json");
    }

    private SigningKey signer() {
        return SigningKey.fromBytes(hex(file, "sk")).orElseThrow();
    }

    private List<byte[]> nonces(JsonNode c) {
        return picked(c, "nonce_indices", "pnonces");
    }

    private byte[] one(JsonNode c, String kind) {
        return all(file.get(kind + "s")).get(c.get(kind + "_index").asInt());
    }

    private List<byte[]> picked(JsonNode c, String indexes, String array) {
        return c.get(indexes)
                .valueStream()
                .map(index -> all(file.get(array)).get(index.asInt()))
                .toList();
    }

    private List<NonZeroPoint> points(String array) {
        return all(file.get(array)).stream()
                .map(bytes -> NonZeroPoint.fromBytes(bytes).orElseThrow())
                .toList();
    }

    private static List<byte[]> all(JsonNode array) {
        return array.valueStream().map(item -> hex(item.asText())).toList();
    }

    private static byte[] optional(JsonNode c, String field) {
        return c.get(field).isNull() ? null : hex(c, field);
    }
}
