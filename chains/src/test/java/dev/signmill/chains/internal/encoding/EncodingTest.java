package dev.signmill.chains.internal.encoding;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.internal.encoding.Bech32;
import dev.signmill.testing.Vectors;
import java.util.Locale;
import java.util.Random;
import org.bitcoinj.base.Base58;
import org.bouncycastle.crypto.digests.KeccakDigest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingTest {
    @Test
    void bitcoinCoresBase58() {
        for (JsonNode pair : cases(Vectors.json("base58/base58_encode_decode.json"), 21)) {
            byte[] bytes = hex(pair.get(0).asText());
            assertThat(Base58Check.toBase58(bytes)).isEqualTo(pair.get(1).asText());
            assertThat(Base58Check.fromBase58(pair.get(1).asText())).hasValue(bytes);
        }
    }

    @Test
    void base58CheckAgreesWithBitcoinjAndNoticesATypo() {
        System.out.println("EncodingTest seed 58");
        Random random = new Random(58);
        for (int i = 0; i < 500; i++) {
            byte[] payload = new byte[21];
            random.nextBytes(payload);
            payload[0] &= (byte) -(i & 1);
            String text = Base58Check.encode(payload);
            assertThat(Base58.decodeChecked(text)).isEqualTo(payload);
            assertThat(Base58Check.decode(text)).hasValue(payload);
            char[] typo = text.toCharArray();
            int place = random.nextInt(typo.length);
            typo[place] = (char) (typo[place] ^ 1);
            assertThat(Base58Check.decode(new String(typo))).isEmpty();
        }
        assertThat(Base58Check.decode("")).isEmpty();
        assertThat(Base58Check.decode(Base58Check.encode(new byte[600]))).isEmpty();
    }

    @Test
    void keccakAgreesWithBouncyCastleAtEveryLengthAndCut() {
        Random random = new Random(1600);
        byte[] bytes = new byte[3 + 3 * 136 + 9];
        random.nextBytes(bytes);
        for (int length = 0; length <= bytes.length - 3; length++) {
            KeccakDigest peer = new KeccakDigest(256);
            peer.update(bytes, 3, length);
            byte[] expected = new byte[32];
            peer.doFinal(expected, 0);
            int cut = random.nextInt(length + 1);
            assertThat(Keccak.hash(bytes, 3, length)).isEqualTo(expected);
            assertThat(new Keccak()
                            .update(bytes, 3, cut)
                            .update(bytes, 3 + cut, length - cut)
                            .finish())
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"bip-0173, BECH32, 12", "bip-0350, BECH32M, 14"})
    void bech32Strings(String folder, Bech32 variant, int invalid) {
        JsonNode vectors = Vectors.json(folder + "/vectors.json");
        for (JsonNode text : cases(vectors.get("valid_strings"), 7)) {
            Bech32.Decoded decoded = Bech32.decode(text.asText()).orElseThrow();
            assertThat(decoded.variant()).isEqualTo(variant);
            assertThat(variant.encode(decoded.prefix(), decoded.digits()))
                    .isEqualTo(text.asText().toLowerCase(Locale.ROOT));
        }
        for (JsonNode c : cases(vectors.get("invalid_strings"), invalid)) {
            assertThat(Bech32.decode(c.get("string").asText())).as("%s", c).isEmpty();
        }
    }
}
