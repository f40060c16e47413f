package dev.signmill.formats;

import dev.signmill.formats.KeyFormatException.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where the keys stand in a text: it is one key, a list of them, or variables of which one is a key. */
final class Layout {
    private static final Pattern PEM_KEY = Pattern.compile("(?=-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----)");
    private static final Pattern REMARK = Pattern.compile("#|// |```");
    private static final Pattern NUMBER_SIGN = Pattern.compile("(?<!\\S)#(?=\\d{1,2}\\D)");

    private Layout() {}

    /** At least one. */
    static List<Entry> entries(String text, @Nullable String expected) {
        if (text.isEmpty()) {
            throw new KeyFormatException(Reason.UNKNOWN_FORM, "it is empty");
        }
        String content = text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !REMARK.matcher(line).lookingAt())
                .collect(Collectors.joining("\n"));
        List<Entry> members =
                content.startsWith("{") || content.startsWith("[") ? numbered(JsonKeys.members(content)) : List.of();
        if (members.stream().anyMatch(member -> member.form().isPresent())) {
            return members;
        }
        if (content.startsWith("{")
                && !content.lines().findFirst().orElseThrow().endsWith("}")) {
            return List.of(Entry.whole(content));
        }
        Optional<String> hex = HexKeys.ungrouped(content);
        if (hex.isPresent()) {
            return List.of(Entry.whole(hex.get()));
        }
        String unwrapped = text.lines().map(String::strip).collect(Collectors.joining());
        if (!HexKeys.fits(unwrapped) && Base64Keys.fits(unwrapped) && !Mnemonic.fits(text)) {
            return List.of(Entry.whole(unwrapped));
        }
        List<Entry> lines = KeyLines.of(withPlainNumbers(text));
        if (lines.isEmpty()) {
            throw new KeyFormatException(Reason.UNKNOWN_FORM, "it holds nothing but comments");
        }
        if (lines.stream().anyMatch(line -> !line.isVariable() && line.text().contains("-----BEGIN"))) {
            return pemKeys(KeyLines.unquoted(text).replace("\\n", "\n"));
        }
        if (lines.stream().anyMatch(Entry::isVariable)
                && lines.stream()
                        .allMatch(line -> line.isVariable() || line.form().isEmpty())) {
            return List.of(variable(lines, text, expected));
        }
        return asOneKey(lines).map(List::of).orElse(lines);
    }

    /** In "#1 word #2 word", the sign starts no comment. */
    private static String withPlainNumbers(String text) {
        if (NUMBER_SIGN.matcher(text).results().count() < 6) {
            return text;
        }
        String plain = NUMBER_SIGN.matcher(text).replaceAll("");
        return Mnemonic.fits(plain) ? plain : text;
    }

    /** Parameters and certificates beside a key are passed over. */
    private static List<Entry> pemKeys(String text) {
        List<String> keys = PEM_KEY.splitAsStream(text)
                .filter(part -> PEM_KEY.matcher(part).lookingAt())
                .toList();
        return keys.size() > 1 ? numbered(keys) : List.of(Entry.whole(text));
    }

    private static Entry variable(List<Entry> lines, String text, @Nullable String expected) {
        List<Entry> shaped =
                lines.stream().filter(line -> line.form().isPresent()).toList();
        if (!shaped.isEmpty()) {
            return EnvFile.choose(shaped, expected);
        } else if (TextForm.of(text).isPresent()) {
            return Entry.whole(text);
        }
        throw new KeyFormatException(
                Reason.UNKNOWN_FORM, "not a known form of key: it sets variables, but none to a key");
    }

    /** Empty if the lines are a list. A mnemonic may run over several. */
    private static Optional<Entry> asOneKey(List<Entry> lines) {
        String joined = lines.stream().map(Entry::text).collect(Collectors.joining("\n"));
        if (lines.size() == 1) {
            return Optional.of(Entry.whole(joined));
        }
        List<TextForm> forms =
                lines.stream().flatMap(line -> line.form().stream()).toList();
        if (forms.stream().anyMatch(form -> form != TextForm.MNEMONIC)) {
            return Optional.empty();
        }
        boolean eachSound = lines.stream().allMatch(line -> Mnemonic.isSound(line.text()));
        if (eachSound && Mnemonic.isSound(joined)) {
            throw KeyFormatException.ambiguous(
                    "one mnemonic of 24 words", "two of 12", "put it on one line, or each in its own file");
        }
        boolean isList = eachSound || (forms.size() > 1 && Mnemonic.wordCount(joined) > 24);
        return isList ? Optional.empty() : Optional.of(Entry.whole(joined));
    }

    private static List<Entry> numbered(List<String> keys) {
        List<Entry> entries = new ArrayList<>();
        keys.forEach(key -> entries.add(new Entry("key " + (entries.size() + 1), key, false)));
        return entries;
    }
}
