package dev.signmill.formats;

import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.utf8;
import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.formats.KeyFormatException.Reason;
import dev.signmill.testing.Vectors;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bitcoinj.crypto.MnemonicCode;
import org.junit.jupiter.api.Test;

class MnemonicTest {
    static final String SENTENCE = sentence();
    private static final List<String> WORDS = List.of(SENTENCE.split(" ", -1));

    private static String sentence() {
        return String.join(" ", MnemonicCode.INSTANCE.toMnemonic(hex(Samples.HEX.substring(0, 32))));
    }

    private static byte[] seed(byte[] content, String passphrase) {
        return ((ImportedKey.Seed) KeyFiles.read(content, passphrase == null ? null : utf8(passphrase))).bytes();
    }

    @Test
    void bip39() {
        assertThat(MnemonicCode.INSTANCE.getWordList()).isEqualTo(Vectors.lines("bip-0039/english.txt"));
        for (JsonNode c : cases(Vectors.json("bip-0039/vectors.json").get("english"), 24)) {
            assertThat(seed(utf8(c.get(1).asText()), "TREZOR"))
                    .isEqualTo(hex(c.get(2).asText()));
        }
    }

    @Test
    void anyCaseSpacingOrNumbering() {
        byte[] expected = MnemonicCode.toSeed(WORDS, "");
        for (String text : List.of(
                SENTENCE.toUpperCase(Locale.ROOT),
                String.join("\n", WORDS),
                String.join(",\u00a0 \t", WORDS),
                numbered("%d. %s\n", IntStream.range(0, 12)),
                numbered("%02d)%s ", IntStream.range(0, 12)),
                numbered("%d %s\t", IntStream.of(0, 6, 1, 7, 2, 8, 3, 9, 4, 10, 5, 11)))) {
            assertThat(Samples.savedForms(text))
                    .allSatisfy(saved -> assertThat(seed(saved, null)).isEqualTo(expected));
        }
        assertThat(refusal(
                        Reason.DAMAGED,
                        () -> seed(
                                utf8(numbered("%d. %s ", IntStream.range(0, 12)).replace("7.", "6.")), null)))
                .contains("numbering");
    }

    @Test
    void thePassphraseIsNormalizedAndItsSpacesCount() {
        assertThat(seed(utf8(SENTENCE), "caf\u00e9 "))
                .isEqualTo(MnemonicCode.toSeed(WORDS, "cafe\u0301 "))
                .isNotEqualTo(seed(utf8(SENTENCE), "caf\u00e9"));
        refusal(Reason.UNSUPPORTED, () -> KeyFiles.read(utf8(SENTENCE), "pass".getBytes(StandardCharsets.UTF_16LE)));
        assertThat(seed(utf8(SENTENCE), "")).isEqualTo(seed(utf8(SENTENCE), null));
        refusal(
                Reason.UNSUPPORTED,
                () -> KeyFiles.read(utf8(SENTENCE), "caf\u00e9".getBytes(StandardCharsets.ISO_8859_1)));
    }

    @Test
    void mistakesAreNamedWithoutShowingAWord() {
        assertThat(refusal(Reason.DAMAGED, () -> seed(utf8(SENTENCE.replace(WORDS.get(4), "zzyzx")), null)))
                .contains("word 5 ")
                .doesNotContain("zzyzx");
        String swapped = WORDS.get(1) + " " + WORDS.get(0) + " " + String.join(" ", WORDS.subList(2, 12));
        assertThat(refusal(Reason.DAMAGED, () -> seed(utf8(swapped), null))).contains("checksum");
        assertThat(refusal(Reason.DAMAGED, () -> seed(utf8(String.join(" ", WORDS.subList(0, 11))), null)))
                .contains("11 words");
    }

    private static String numbered(String format, IntStream order) {
        return order.mapToObj(i -> format.formatted(i + 1, WORDS.get(i))).collect(Collectors.joining());
    }
}
