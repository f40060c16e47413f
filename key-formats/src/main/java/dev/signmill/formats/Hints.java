package dev.signmill.formats;

import dev.signmill.formats.ImportedKey.Single;
import org.jspecify.annotations.Nullable;

/** What the user knows beside the file: its password, and the key's address or public key. */
record Hints(Passwords passwords, @Nullable String expected) {
    static final Hints NONE = new Hints(new Passwords(null), null);

    /** Whether these 32 bytes, which could as well be something else, are the expected key. */
    boolean expects(byte[] secret) {
        if (expected == null) {
            return false;
        }
        try {
            Single key = Single.of(secret.clone(), false);
            boolean matches = Addresses.matches(key.key().publicKey(), expected);
            key.wipe();
            return matches;
        } catch (KeyFormatException outOfRange) {
            return false;
        }
    }
}
