package dev.signmill.keystore.internal.values;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Makes each {@link StoreException} of the machinery. */
public final class Failures {
    private Failures() {}

    /** For failures that no caller is there to catch. */
    public static System.Logger log() {
        return System.getLogger("dev.signmill.keystore.KeyStore");
    }

    public static StoreException of(Reason reason, String message) {
        return Values.ACCESS.failure(reason, message, null);
    }

    /** The same failure, saying first how things now stand. */
    public static StoreException after(String outcome, StoreException failure) {
        return Values.ACCESS.failure(failure.reason(), outcome + ": " + failure.getMessage(), failure);
    }

    public static StoreException damaged(String what) {
        return damaged(what, null);
    }

    public static StoreException damaged(String what, @Nullable Throwable cause) {
        return Values.ACCESS.failure(
                Reason.DAMAGED,
                what + "; keep these files, and restore from a sound backup or salvage the store",
                cause);
    }

    public static StoreException io(String action, Exception cause) {
        String detail = cause instanceof AccessDeniedException
                ? "permission denied for " + cause.getMessage()
                : cause instanceof NoSuchFileException
                        ? "there is no " + cause.getMessage()
                        : String.valueOf(cause.getMessage());
        return Values.ACCESS.failure(Reason.IO, "cannot " + action + ": " + detail, cause);
    }

    public static StoreException unknownKey(String name) {
        return of(Reason.UNKNOWN_KEY, "no key named " + KeyNames.quoted(name));
    }
}
