package dev.signmill.formats;

import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.utf8;
import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.formats.KeyFormatException.Reason;
import dev.signmill.testing.Seeds;
import dev.signmill.testing.Vectors;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.bitcoinj.crypto.MnemonicCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    void everyLanguage() {
        assertThat(WordList.all()).hasSize(10).allSatisfy(list -> {
            String name = list.language.toLowerCase(Locale.ROOT).replace(' ', '_');
            assertThat(list.words())
                    .isEqualTo(Vectors.lines(
                            (name.equals("english") ? "bip-0039/" : "bip-0039-wordlists/") + name + ".txt"));
            boolean latin = list.words().get(0).charAt(0) == 'a';
            for (int i = 0; i < 2048; i++) {
                String word = list.words().get(i);
                assertThat(list.indexOf(latin ? cut(word) : word)).isEqualTo(i);
            }
            List<JsonNode> vectors = cases(Vectors.json("bip-0039/vectors.json").get(name), 24);
            for (JsonNode c : vectors.subList(21, 24)) {
                String sentence = Normalizer.normalize(c.get(1).asText(), Normalizer.Form.NFC);
                String shorter =
                        latin ? cut(sentence) : name.startsWith("chinese") ? sentence.replace(" ", "") : sentence;
                for (byte[] file : List.of(utf8(sentence), shorter.getBytes(StandardCharsets.UTF_16))) {
                    assertThat(seed(file, "TREZOR")).isEqualTo(hex(c.get(2).asText()));
                }
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "spanish, windows-1252",
        "french, windows-1252",
        "chinese_simplified, GBK",
        "chinese_traditional, Big5",
        "japanese, windows-31j",
        "korean, x-windows-949"
    })
    void inACodePageOfWindows(String language, String codePage) throws Exception {
        JsonNode c = Vectors.json("bip-0039/vectors.json").get(language).get(23);
        byte[] file =
                Normalizer.normalize(c.get(1).asText(), Normalizer.Form.NFC).getBytes(codePage);
        assertThat(seed(file, "TREZOR")).isEqualTo(hex(c.get(2).asText()));
    }

    /** As on a steel plate: four letters a word, and no accents. */
    private static String cut(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replaceAll("(\\w{4})\\w+", "$1");
    }

    @Test
    void cutWordsThatAreSoundInTwoLanguagesAreRefused() {
        WordList french = WordList.all().get(2);
        List<String> shared = WordList.ENGLISH.words().stream()
                .filter(word -> word.length() > 4 && french.indexOf(cut(word)) >= 0 && french.indexOf(word) < 0)
                .map(MnemonicTest::cut)
                .toList();
        SplittableRandom random = Seeds.random(39);
        List<String> words = Stream.generate(() ->
                        random.ints(12, 0, shared.size()).mapToObj(shared::get).toList())
                .filter(drawn -> WordList.ENGLISH.accepts(drawn) && french.accepts(drawn))
                .findFirst()
                .orElseThrow();
        assertThat(refusal(Reason.AMBIGUOUS, () -> seed(utf8(String.join(" ", words)), null)))
                .contains("English", "French");
    }

    @Test
    void anElectrumSeedIsRefusedByNameOrWarnedOfIfItIsBip39Too() throws Exception {
        Mac hmac = Mac.getInstance("HmacSHA512");
        hmac.init(new SecretKeySpec(utf8("Seed version"), "HmacSHA512"));
        SplittableRandom random = Seeds.random(40);
        BiFunction<String, Boolean, byte[]> drawn = (version, bip39) -> Stream.generate(() -> random.ints(12, 0, 2048)
                        .mapToObj(WordList.ENGLISH.words()::get)
                        .toList())
                .filter(words -> HexFormat.of()
                                .formatHex(hmac.doFinal(utf8(String.join(" ", words))), 0, 2)
                                .startsWith(version)
                        && WordList.ENGLISH.accepts(words) == bip39)
                .map(words -> utf8(String.join(" ", words)))
                .findFirst()
                .orElseThrow();
        for (String version : List.of("01", "100", "101", "102")) {
            assertThat(refusal(Reason.UNSUPPORTED, () -> seed(drawn.apply(version, false), null)))
                    .contains("Electrum", "getmasterprivate");
        }
        refusal(Reason.DAMAGED, () -> seed(drawn.apply("103", false), null));
        assertThat(KeyFiles.read(drawn.apply("01", true), null).warnings())
                .singleElement()
                .asString()
                .contains("Electrum");
        assertThat(KeyFiles.read(drawn.apply("02", true), null).warnings()).isEmpty();
    }

    @Test
    void anyCaseSpacingOrNumbering() {
        byte[] expected = MnemonicCode.toSeed(WORDS, "");
        for (String text : List.of(
                SENTENCE.toUpperCase(Locale.ROOT),
                String.join("\n", WORDS),
                String.join(",\u00a0 \t", WORDS),
                numbered("%d. %s\n", IntStream.range(0, 12)),
                "# my wallet\n" + numbered("#%d %s\n", IntStream.range(0, 12)),
                numbered("%d:\n%s\n", IntStream.range(0, 12)),
                "[\"" + String.join("\",\n\"", WORDS) + "\"]",
                cut(SENTENCE),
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

    @Test
    void bulletsDashesLabelsAndAFullStopAreNoPartOfAWord() {
        for (String text : List.of(
                SENTENCE + ".",
                String.join("-", WORDS),
                "- " + String.join("\n- ", WORDS),
                "\u2022 " + String.join("\n\u2022 ", WORDS),
                IntStream.range(0, WORDS.size())
                        .mapToObj(i -> "Word " + (i + 1) + ": " + WORDS.get(i))
                        .collect(Collectors.joining("\n")))) {
            assertThat(seed(utf8(text), null)).as(text).isEqualTo(MnemonicCode.toSeed(WORDS, ""));
        }
    }

    @Test
    void theWordsOfAnotherListAreRefusedWithWhatTheyMayBe() {
        String foreign = "nobody anyway somehow itself whatever perhaps ";
        assertThat(refusal(Reason.UNKNOWN_FORM, () -> seed(utf8(foreign + foreign), null)))
                .contains("Electrum 1", "SLIP-39");
        String few = "nobody anyway " + String.join(" ", WORDS.subList(2, 12));
        assertThat(refusal(Reason.DAMAGED, () -> seed(utf8(few), null))).contains("words 1, 2", "Electrum 1");
    }
}
