package dev.signmill.pipeline;

import java.util.Locale;

/** Why a request failed. Each prints as its name on the wire. Later releases may add more. */
public enum ErrorCode {
    /** Something in the request is missing, malformed or contradictory. */
    BAD_REQUEST,
    /** The request is past a size limit. */
    TOO_LARGE,
    /** No key has the name. */
    UNKNOWN_KEY,
    /** The key is disabled. */
    KEY_DISABLED,
    /** The key's policy or kind forbids this. */
    NOT_PERMITTED,
    /** No public key fits the signature. */
    NOT_RECOVERABLE,
    /** The pipeline is full. Try again. */
    OVERLOADED,
    /** The deadline passed first. */
    DEADLINE_EXCEEDED,
    /** The pipeline is closed. */
    CLOSED,
    /** The store, the engine or the audit log failed; the request itself may be sound. */
    INTERNAL,

    /** No rule of the policy allows it, or signing is frozen. */
    DENIED,

    /** A rule would allow it with more approvals. */
    APPROVAL_REQUIRED,

    /** A limit has no room for it now. */
    LIMIT_EXCEEDED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
