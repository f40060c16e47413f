package dev.signmill.formats;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bitcoinj.crypto.MnemonicCode;
import org.bitcoinj.crypto.MnemonicException;
import org.bouncycastle.crypto.digests.SHA512Digest;

/** BIP-39 mnemonics in English, as people write them down. */
final class Mnemonic {
    /** A word, perhaps after its number. */
    private static final Pattern ITEM =
            Pattern.compile("\\G[\\s,;\"'\\[\\]]*+(?:#?(\\d{1,2})[\\s.):-]*+)?([^\\s,;\"'\\[\\]]++)");

    private static final List<String> WORDS = MnemonicCode.INSTANCE.getWordList();

    private Mnemonic() {}

    /** Empty if the text does not look like a mnemonic at all. */
    static Optional<ImportedKey> read(String text, byte[] passphrase) {
        List<String> words = new ArrayList<>();
        List<String> numbers = new ArrayList<>();
        Matcher item =
                ITEM.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT));
        while (item.find()) {
            words.add(item.group(2));
            if (item.group(1) != null) {
                numbers.add(item.group(1));
            }
        }
        if (words.size() < 6
                || words.size() > 48
                || words.stream().filter(WORDS::contains).count() < 0.7 * words.size()) {
            return Optional.empty();
        }
        List<String> ordered = numbers.isEmpty() ? words : inNumberedOrder(words, numbers);
        requireSound(ordered);
        return Optional.of(new ImportedKey.Seed(seed(String.join(" ", ordered), passphrase)));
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

    private static void requireSound(List<String> words) {
        List<Integer> misspelt = IntStream.range(0, words.size())
                .filter(i -> !WORDS.contains(words.get(i)))
                .mapToObj(i -> i + 1)
                .toList();
        if (!misspelt.isEmpty()) {
            String which = misspelt.toString().replaceAll("[\\[\\]]", "");
            throw KeyFormatException.damaged((misspelt.size() == 1
                            ? "word " + which + " of the mnemonic is"
                            : "words " + which + " of the mnemonic are")
                    + " not in the English BIP-39 list; check the spelling");
        }
        if (words.size() % 3 != 0 || words.size() < 12 || words.size() > 24) {
            throw KeyFormatException.damaged("the mnemonic has " + words.size() + " words, not 12, 15, 18, 21 or 24");
        }
        try {
            Arrays.fill(MnemonicCode.INSTANCE.toEntropy(words), (byte) 0);
        } catch (MnemonicException e) {
            throw KeyFormatException.damaged("the mnemonic fails its checksum; a word is wrong or out of order");
        }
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
