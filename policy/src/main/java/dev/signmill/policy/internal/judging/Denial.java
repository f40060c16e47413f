package dev.signmill.policy.internal.judging;

import java.util.Locale;

/** Why a request is not signed. The text is for its caller. */
public record Denial(Code code, String text) {
    /** Each prints as its name on the wire. */
    public enum Code {
        DENIED,
        APPROVAL_REQUIRED,
        LIMIT_EXCEEDED,
        /** The request may be sound; send it again. */
        OVERLOADED,
        INTERNAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
