package dev.signmill.formats;

import java.util.Optional;

/**
 * The text of what may be one key in a file.
 *
 * @param place how a message names it, such as "line 3"; empty for the whole file
 * @param isVariable whether it is the value of a name, as in a {@code .env} file
 */
record Entry(String place, String text, boolean isVariable) {
    /** Nothing shorter is a key, except a mnemonic in Chinese: 32 bytes take 43 characters of base64. */
    private static final int SHORTEST = 43;

    static Entry whole(String text) {
        return new Entry("", text, false);
    }

    ImportedKey read(Hints hints) {
        try {
            return TextForm.read(text, hints);
        } catch (KeyFormatException e) {
            throw place.isEmpty() ? e : new KeyFormatException(e.reason(), place + ": " + e.getMessage());
        }
    }

    /** Empty also for what is too short to be meant as a key, such as a number, an address or a few words. */
    Optional<TextForm> form() {
        return TextForm.of(text)
                .filter(form -> form == TextForm.MNEMONIC ? Mnemonic.wordCount(text) >= 11 : text.length() >= SHORTEST);
    }

    @Override
    public String toString() {
        return "Entry[" + place + "]";
    }
}
