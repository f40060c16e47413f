package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Opens headers, and never asks the wrapper twice running for a data key that it refuses: that takes half a second. */
public final class Unlocker {
    private final KeyWrapper wrapper;
    private byte[] refusedKey = {};
    private @Nullable StoreException refusal;

    public Unlocker(KeyWrapper wrapper) {
        this.wrapper = wrapper;
    }

    KeyWrapper wrapper() {
        return wrapper;
    }

    /** See {@link Header#open}. */
    public synchronized Header open(byte[] sealed, @Nullable Keyring known, String what) {
        byte[] wrapped = Header.clearPart(sealed);
        if (refusal != null && Arrays.equals(wrapped, refusedKey)) {
            throw refusal;
        }
        try {
            return Header.open(sealed, wrapper, known, what);
        } catch (StoreException e) {
            if (e.reason() == Reason.WRONG_PASSPHRASE) {
                refusedKey = wrapped;
                refusal = e;
            }
            throw e;
        }
    }
}
