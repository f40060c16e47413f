package dev.signmill.formats;

import dev.signmill.crypto.internal.encoding.Bech32;
import dev.signmill.formats.ImportedKey.Single;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** Nostr's {@code nsec} (NIP-19): 32 bytes in Bech32. */
final class NostrKeys {
    private static final Pattern SHAPE = Pattern.compile("(?i)(?:nostr:)?(?:nsec|npub|ncryptsec)1\\p{Alnum}{40,200}");

    private NostrKeys() {}

    static boolean fits(String text) {
        return SHAPE.matcher(text).matches();
    }

    static Single read(String text) {
        String bare = text.substring(text.indexOf(':') + 1);
        String prefix = bare.substring(0, bare.indexOf('1')).toLowerCase(Locale.ROOT);
        if (prefix.equals("npub")) {
            throw KeyFormatException.publicKey("a Nostr public key");
        } else if (prefix.equals("ncryptsec")) {
            throw KeyFormatException.unsupported("an ncryptsec is not read; have your Nostr client export the nsec");
        }
        Bech32.Decoded decoded = Bech32.decode(bare)
                .filter(found ->
                        found.variant() == Bech32.BECH32 && found.prefix().equals(prefix))
                .orElseThrow(() -> KeyFormatException.failsChecksum("an nsec"));
        try {
            return Single.of(
                    Bech32.toBytes(decoded.digits())
                            .filter(bytes -> bytes.length == 32)
                            .orElseThrow(() -> KeyFormatException.damaged("this nsec does not hold 32 bytes")),
                    false);
        } finally {
            Arrays.fill(decoded.digits(), (byte) 0);
        }
    }
}
