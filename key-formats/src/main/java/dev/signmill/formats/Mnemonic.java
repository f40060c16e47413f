package dev.signmill.formats;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bouncycastle.crypto.digests.SHA512Digest;

/** BIP-39 mnemonics in any of its languages, as people write them down. */
final class Mnemonic {
    private static final String SPACING = "\\s,;.*\\-\\u2013\\u2022\"'\\[\\]\\u2018-\\u201F\\u3001\\u3002";

    /** A word, perhaps after its number. Chinese needs no spaces. */
    private static final Pattern ITEM = Pattern.compile(
            "\\G[" + SPACING + "]*+(?:(?:word ?)?#?(\\d{1,2})[\\s.):,\\u3001-]*+)?(\\p{IsHan}|[^" + SPACING + "]++)");

    private static final int MOST_WORDS = 48;

    private static final String OTHER_LISTS = "SLIP-39 shares and the seeds of Electrum 1 have other words, and are not"
            + " read; have the wallet export its private keys";

    private final List<String> words = new ArrayList<>();
    private final List<String> numbers = new ArrayList<>();

    private Mnemonic(String text) {
        Matcher item =
                ITEM.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT));
        while (words.size() <= MOST_WORDS && item.find()) {
            words.add(item.group(2));
            if (item.group(1) != null) {
                numbers.add(item.group(1));
            }
        }
    }

    /** Whether the text is mostly the words of one list. */
    static boolean fits(String text) {
        List<String> words = new Mnemonic(text).words;
        return words.size() >= 6 && words.size() <= MOST_WORDS && known(likeliest(words), words) >= 0.7 * words.size();
    }

    /** Whether a text that does not fit is written as a mnemonic is. */
    static boolean isOtherWords(String text) {
        List<String> words = new Mnemonic(text).words;
        return words.size() >= 12
                && words.size() <= MOST_WORDS
                && words.stream().allMatch(word -> word.matches("[a-z]{3,12}"));
    }

    static KeyFormatException otherWords() {
        return new KeyFormatException(
                KeyFormatException.Reason.UNKNOWN_FORM,
                "not a known form of key: many of its words are in no BIP-39 list. " + OTHER_LISTS);
    }

    static int wordCount(String text) {
        return new Mnemonic(text).words.size();
    }

    /** Whether it passes its checksum, in the order of the page. */
    static boolean isSound(String text) {
        return !readings(new Mnemonic(text).words).isEmpty();
    }

    static ImportedKey read(String text, byte[] passphrase) {
        Mnemonic written = new Mnemonic(text);
        List<String> words =
                written.numbers.isEmpty() ? written.words : inNumberedOrder(written.words, written.numbers);
        Map<String, WordList> readings = readings(words);
        if (readings.isEmpty()) {
            throw fault(words);
        } else if (readings.size() > 1) {
            List<WordList> lists = List.copyOf(readings.values());
            throw KeyFormatException.ambiguous(
                    "a mnemonic in " + lists.get(0).language,
                    "one in " + lists.get(1).language,
                    "write its words in full");
        }
        String sentence = readings.keySet().iterator().next();
        ImportedKey key = new ImportedKey.Seed(seed(sentence, passphrase));
        return ElectrumSeed.fits(sentence)
                ? key.warning("these words are read as BIP-39, but are a valid Electrum seed too, of another wallet."
                        + " If Electrum made them, " + ElectrumSeed.CONVERSION)
                : key;
    }

    /** The sentences that the words may stand for. If they are one as they stand, that is the only one. */
    private static Map<String, WordList> readings(List<String> words) {
        String typed = String.join(" ", words);
        if (WordList.ENGLISH.accepts(words) && WordList.ENGLISH.sentence(words).equals(typed)) {
            return Map.of(typed, WordList.ENGLISH);
        }
        Map<String, WordList> readings = new LinkedHashMap<>();
        WordList.all().stream()
                .filter(list -> list.accepts(words))
                .forEach(list -> readings.putIfAbsent(list.sentence(words), list));
        WordList exact = readings.get(typed);
        return exact == null ? readings : Map.of(typed, exact);
    }

    private static WordList likeliest(List<String> words) {
        return known(WordList.ENGLISH, words) == words.size()
                ? WordList.ENGLISH
                : WordList.all().stream()
                        .max(Comparator.comparingLong(list -> known(list, words)))
                        .orElseThrow();
    }

    private static long known(WordList list, List<String> words) {
        return words.stream().filter(word -> list.indexOf(word) >= 0).count();
    }

    /** Backup cards are printed in columns, so the numbers count and the order on the page does not. */
    private static List<String> inNumberedOrder(List<String> words, List<String> numbers) {
        TreeMap<Integer, String> byNumber = new TreeMap<>();
        for (int i = 0; i < numbers.size(); i++) {
            byNumber.put(Integer.valueOf(numbers.get(i)), words.get(i));
        }
        if (byNumber.size() != words.size() || byNumber.lastKey() - byNumber.firstKey() != words.size() - 1) {
            throw KeyFormatException.damaged("the mnemonic's numbering has a gap or a repeat");
        }
        return List.copyOf(byNumber.values());
    }

    private static KeyFormatException fault(List<String> words) {
        WordList list = likeliest(words);
        List<Integer> misspelt = IntStream.range(0, words.size())
                .filter(i -> list.indexOf(words.get(i)) < 0)
                .mapToObj(i -> i + 1)
                .toList();
        if (!misspelt.isEmpty()) {
            String which = misspelt.toString().replaceAll("[\\[\\]]", "");
            return KeyFormatException.damaged((misspelt.size() == 1
                            ? "word " + which + " of the mnemonic is"
                            : "words " + which + " of the mnemonic are")
                    + " not in the " + list.language + " BIP-39 list; check the spelling"
                    + (misspelt.size() > 1 && list.equals(WordList.ENGLISH) ? ". " + OTHER_LISTS : ""));
        }
        String fault = words.size() % 3 != 0 || words.size() < 12 || words.size() > 24
                ? "the mnemonic has " + words.size() + " words, not 12, 15, 18, 21 or 24"
                : "the mnemonic fails its checksum; a word is wrong or out of order";
        return ElectrumSeed.fits(list.sentence(words))
                ? KeyFormatException.unsupported("this is an Electrum seed, which is not read: "
                        + ElectrumSeed.CONVERSION + ". If Electrum did not make it, then " + fault)
                : KeyFormatException.damaged(fault);
    }

    static byte[] seed(String sentence, byte[] passphrase) {
        String text = new String(passphrase, StandardCharsets.UTF_8);
        // UTF-16 without a mark is valid UTF-8 full of zeros; a bad byte has become U+FFFD.
        if (text.contains("\0") || text.contains("\uFFFD")) {
            throw KeyFormatException.unsupported(
                    "the mnemonic's passphrase is not UTF-8, and would open another wallet; save it as UTF-8");
        }
        byte[] words = Passwords.normalized(sentence.getBytes(StandardCharsets.UTF_8), Normalizer.Form.NFKD);
        byte[] salt = Passwords.normalized(("mnemonic" + text).getBytes(StandardCharsets.UTF_8), Normalizer.Form.NFKD);
        byte[] seed = Digests.pbkdf2(new SHA512Digest(), words, salt, 2048, 64);
        Arrays.fill(words, (byte) 0);
        Arrays.fill(salt, (byte) 0);
        return seed;
    }
}
