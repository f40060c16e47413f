package dev.signmill.keystore;

import org.jspecify.annotations.Nullable;

/** A store refused or failed. The message names the cause and the mend, is fit to show, and holds no secret. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why. Later releases may add reasons. */
    public enum Reason {
        /** There is no store at the path. */
        NO_STORE,
        /** The store, backup file or key name to be made is there already. */
        ALREADY_EXISTS,
        /** The passphrase or key wrapper does not open this store. */
        WRONG_PASSPHRASE,
        /** Another writer has the store open. */
        LOCKED,
        /** A later release wrote the store or backup. */
        NEWER_FORMAT,
        /** RocksDB's native library cannot be loaded. */
        NATIVE_LIBRARY,
        /** Something failed its checksum or its authentication. */
        DAMAGED,
        /** The file system failed, for instance because it is full; or a PKCS #11 token did. */
        IO,
        /** No key has the name. */
        UNKNOWN_KEY,
        /** The key is disabled. */
        KEY_DISABLED,
        /** The key's policy or kind forbids this. */
        NOT_PERMITTED
    }

    private final Reason reason;

    StoreException(Reason reason, String message) {
        this(reason, message, null);
    }

    /** Refusals of single keys can come by the million, so only failures carry a stack trace. */
    StoreException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause, true, reason.compareTo(Reason.UNKNOWN_KEY) < 0);
        this.reason = reason;
    }

    /** Why. */
    public Reason reason() {
        return reason;
    }
}
