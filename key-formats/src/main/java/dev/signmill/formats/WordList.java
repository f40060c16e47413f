package dev.signmill.formats;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.bitcoinj.crypto.MnemonicCode;

/** One language's 2,048 words of BIP-39, in NFKD. Immutable. */
final class WordList {
    static final WordList ENGLISH = new WordList("English", MnemonicCode.INSTANCE.getWordList());

    /** In the Latin alphabet, no two words of a list share their first four letters, accents aside. */
    private static final int ENOUGH_LETTERS = 4;

    final String language;
    private final List<String> words;
    private final NavigableMap<String, Integer> indexes = new TreeMap<>();

    /** Loaded only for a text that is not a sound English mnemonic. */
    private static final class Others {
        static final List<WordList> ALL = load(
                "Spanish",
                "French",
                "Italian",
                "Portuguese",
                "Czech",
                "Japanese",
                "Korean",
                "Chinese simplified",
                "Chinese traditional");
    }

    private WordList(String language, List<String> words) {
        this.language = language;
        this.words = words;
        for (int i = 0; i < words.size(); i++) {
            indexes.put(withoutAccents(words.get(i)), i);
        }
    }

    /** English first. */
    static List<WordList> all() {
        return Others.ALL;
    }

    private static List<WordList> load(String... languages) {
        List<WordList> lists = new ArrayList<>(List.of(ENGLISH));
        for (String language : languages) {
            String name = "words/" + language.toLowerCase(Locale.ROOT).replace(' ', '_') + ".txt";
            try (InputStream in = Objects.requireNonNull(WordList.class.getResourceAsStream(name), name)) {
                lists.add(new WordList(
                        language,
                        new String(in.readAllBytes(), StandardCharsets.UTF_8)
                                .lines()
                                .toList()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return List.copyOf(lists);
    }

    private static String withoutAccents(String word) {
        StringBuilder bare = new StringBuilder(word.length());
        word.chars().filter(c -> c < 0x300 || c > 0x36F).forEach(c -> bare.append((char) c));
        return bare.toString();
    }

    /** Of a word in lower case and NFKD, with or without its accents, whole or cut to four letters or more; else -1. */
    int indexOf(String typed) {
        String bare = withoutAccents(typed);
        Map.Entry<String, Integer> next = indexes.ceilingEntry(bare);
        boolean mayBeCut = bare.length() >= ENOUGH_LETTERS && bare.charAt(0) <= 'z';
        return next != null
                        && (mayBeCut
                                ? next.getKey().startsWith(bare)
                                : next.getKey().equals(bare))
                ? next.getValue()
                : -1;
    }

    List<String> words() {
        return words;
    }

    /** Whether these are 12, 15, 18, 21 or 24 of its words, whose last bits are the start of the hash of the others. */
    boolean accepts(List<String> typed) {
        int count = typed.size();
        if (count % 3 != 0 || count < 12 || count > 24 || typed.stream().anyMatch(word -> indexOf(word) < 0)) {
            return false;
        }
        byte[] bits = new byte[count * 4 / 3 + 1];
        for (int i = 0; i < count; i++) {
            int index = indexOf(typed.get(i));
            for (int bit = 0; bit < 11; bit++) {
                int at = 11 * i + bit;
                bits[at / 8] |= (byte) ((index >> (10 - bit) & 1) << (7 - at % 8));
            }
        }
        byte[] entropy = Arrays.copyOf(bits, bits.length - 1);
        int difference = (Digests.sha256(entropy)[0] ^ bits[entropy.length]) & 0xFF;
        Arrays.fill(bits, (byte) 0);
        Arrays.fill(entropy, (byte) 0);
        return difference >> (8 - count / 3) == 0;
    }

    /** The words, which must all be known, as the list spells them: a seed is made from those letters. */
    String sentence(List<String> typed) {
        return String.join(
                " ", typed.stream().map(word -> words.get(indexOf(word))).toList());
    }
}
