package dev.signmill.formats;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.ImportedKey.Single;
import dev.signmill.formats.KeyFormatException.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a file: as raw bytes or DER, or else as text, whose {@link Layout} says where keys stand and {@link TextForm} what each is. */
final class FormDetector {
    private final Hints hints;
    private final boolean hasPassword;

    FormDetector(byte @Nullable [] password, @Nullable String expected) {
        hints = new Hints(new Passwords(password), expected);
        hasPassword = password != null && password.length > 0;
    }

    ImportedKey read(byte[] content) {
        ImportedKey key = textOf(content).map(this::readOne).orElseGet(() -> fromBinary(content));
        String expected = hints.expected();
        return key instanceof Single single && expected != null ? confirmed(single, expected) : key;
    }

    List<ImportedKey> readAll(byte[] content) {
        return textOf(content).map(this::readEach).orElseGet(() -> List.of(fromBinary(content)));
    }

    /** Empty if the content is binary. */
    private Optional<String> textOf(byte[] content) {
        // 32 random bytes are text once in 10^12 times, and then only an expected address can tell.
        return TextFile.decode(content).filter(text -> content.length != 32 || !hints.expects(content));
    }

    private ImportedKey fromBinary(byte[] content) {
        if (content.length == 32) {
            return Single.of(content.clone(), false);
        } else if (content[0] == 0x30 && content.length > 34) {
            return new PemReading(hints.passwords()).fromDer(content);
        }
        throw TextForm.unknown();
    }

    private ImportedKey readOne(String text) {
        List<Entry> entries = Layout.entries(text, hints.expected());
        if (entries.size() > 1) {
            // Programs may rely on these reasons.
            throw new KeyFormatException(
                    text.startsWith("{") || text.contains("-----BEGIN") ? Reason.UNSUPPORTED : Reason.UNKNOWN_FORM,
                    "it lists " + entries.size() + " private keys, where one was asked for; give each its own file");
        }
        return entries.get(0).read(hints);
    }

    private List<ImportedKey> readEach(String text) {
        List<Entry> entries = Layout.entries(text, null);
        List<ImportedKey> keys = new ArrayList<>();
        try {
            for (Entry entry : entries) {
                ImportedKey key = entry.read(hints);
                keys.add(key);
                if (key instanceof ImportedKey.Seed && hasPassword && entries.size() > 1) {
                    throw KeyFormatException.unsupported(entry.place() + ": the file's password may not be this"
                            + " mnemonic's passphrase, and would open another wallet; give it its own file");
                }
            }
            return List.copyOf(keys);
        } catch (RuntimeException e) {
            keys.forEach(ImportedKey::wipe);
            throw e;
        }
    }

    /** A key that is known by its uncompressed legacy address keeps that address. */
    private static Single confirmed(Single key, String expected) {
        NonZeroPoint publicKey = key.key().publicKey();
        if (!Addresses.matches(publicKey, expected)) {
            key.wipe();
            throw new KeyFormatException(
                    Reason.NOT_EXPECTED, "the key does not have the expected address or public key");
        }
        boolean uncompressed = Stream.of(Network.values())
                .anyMatch(network ->
                        Addresses.p2pkhUncompressed(publicKey, network).equals(expected.strip()));
        return uncompressed ? new Single(key.key(), true) : key;
    }
}
