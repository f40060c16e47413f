package dev.signmill.formats;

/** A key could not be read. The message names the cause and the mend, and shows nothing of the content. */
public final class KeyFormatException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Why. Later releases may add reasons. */
    public enum Reason {
        /** It is none of the forms that are read. */
        UNKNOWN_FORM,
        /** The form is known, but the content is cut, mistyped or out of range. */
        DAMAGED,
        /** It is a public key, another curve's key, or past a limit. */
        UNSUPPORTED,
        /** It is encrypted, and no password was given. */
        PASSWORD_NEEDED,
        /** The password does not open it. */
        WRONG_PASSWORD,
        /** It is not the key that was expected. */
        NOT_EXPECTED,
        /** It is an HD key, where a single one was asked for. */
        NOT_SINGLE,
        /** It could be two keys. The message names both readings. */
        AMBIGUOUS
    }

    private final Reason reason;

    /** Never with a cause: a parser's message may quote what it was reading. */
    KeyFormatException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    /** Why. */
    public Reason reason() {
        return reason;
    }

    static KeyFormatException damaged(String what) {
        return new KeyFormatException(Reason.DAMAGED, "damaged: " + what);
    }

    static KeyFormatException failsChecksum(String form) {
        return damaged("it looks like " + form + ", but fails its checksum; look for a typo or a cut");
    }

    static KeyFormatException ambiguous(String first, String second, String mend) {
        return new KeyFormatException(
                Reason.AMBIGUOUS, "ambiguous: the key could be " + first + " or " + second + "; " + mend);
    }

    static KeyFormatException unsupported(String message) {
        return new KeyFormatException(Reason.UNSUPPORTED, message);
    }

    static KeyFormatException publicKey(String kind) {
        return unsupported("this is " + kind + ", which cannot sign; the private key is needed");
    }
}
