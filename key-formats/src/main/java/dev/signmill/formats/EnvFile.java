package dev.signmill.formats;

import dev.signmill.formats.ImportedKey.Single;
import dev.signmill.formats.KeyFormatException.Reason;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the one variable whose value is a key. Names count for nothing, so a hash or a token of 32 bytes is a rival. */
final class EnvFile {
    private static final Pattern CUT_HEX = Pattern.compile("(?:0[xX])?\\p{XDigit}{60,63}");

    /** By what identifies the key, as one key may stand under two names. */
    private final Map<String, Entry> candidates = new LinkedHashMap<>();

    private final List<Entry> damaged = new ArrayList<>();
    private final List<Entry> unusable = new ArrayList<>();

    private EnvFile() {}

    /** Of variables that all have the shape of a key. If none is sound, the likeliest, so that its fault is told. */
    static Entry choose(List<Entry> variables, @Nullable String expected) {
        EnvFile file = new EnvFile();
        for (Entry variable : variables) {
            if (expected != null && isExpected(variable, expected)) {
                return variable;
            }
            file.classify(variable);
        }
        List<Entry> candidates = List.copyOf(file.candidates.values());
        if (candidates.size() > 1) {
            throw KeyFormatException.ambiguous(
                    candidates.get(0).place(),
                    candidates.get(1).place()
                            + (candidates.size() > 2 ? ", or " + (candidates.size() - 2) + " more" : ""),
                    "give that line alone or, for a single key, the address or public key to expect");
        }
        return (!candidates.isEmpty() ? candidates : file.damaged.isEmpty() ? file.unusable : file.damaged).get(0);
    }

    private static boolean isExpected(Entry variable, String expected) {
        try {
            ImportedKey key = variable.read(new Hints(new Passwords(null), expected));
            boolean matches = key instanceof Single single
                    && Addresses.matches(single.key().publicKey(), expected);
            key.wipe();
            return matches;
        } catch (KeyFormatException notThisOne) {
            return false;
        }
    }

    private void classify(Entry variable) {
        try {
            ImportedKey key = variable.read(Hints.NONE);
            candidates.putIfAbsent(identity(key), variable);
            key.wipe();
        } catch (KeyFormatException e) {
            // What was surely meant as a key stays a candidate, or its typo would let another value be taken for it.
            TextForm form = variable.form().orElseThrow();
            if (e.reason() == Reason.PASSWORD_NEEDED
                    || form == TextForm.MNEMONIC
                    || form == TextForm.MISTYPED_HEX
                    || CUT_HEX.matcher(variable.text()).matches()) {
                candidates.putIfAbsent(variable.text(), variable);
            } else {
                (e.reason() == Reason.DAMAGED ? damaged : unusable).add(variable);
            }
        }
    }

    private static String identity(ImportedKey key) {
        return key instanceof Single single
                ? single.key().publicKey().toHex()
                : HexFormat.of()
                        .formatHex(Digests.sha256(
                                key instanceof ImportedKey.Seed seed
                                        ? seed.bytes()
                                        : ((ImportedKey.Extended) key).bytes()));
    }
}
