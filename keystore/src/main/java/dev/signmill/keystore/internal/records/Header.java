package dev.signmill.keystore.internal.records;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.Passphrase;
import dev.signmill.keystore.Pkcs11Wrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.sealing.Sealer;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.values.Failures;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The record that every commit rewrites. docs/reference/store-format.md gives its bytes.
 *
 * @param generation counts commits
 * @param revision counts the commits that changed or removed a key, after which caches are stale
 * @param purgeDue whether files may still hold something that was deleted or replaced
 */
public record Header(Keyring keys, long generation, long revision, long keyCount, boolean purgeDue) {
    private static final int STATE_SIZE = 3 * Long.BYTES + 2;
    private static final byte[] NO_NAME = {};

    public static Header first(Keyring keys) {
        return new Header(keys, 0, 0, 0, false);
    }

    public Header withKeys(Keyring next) {
        return new Header(next, generation, revision, keyCount, purgeDue);
    }

    public Header plusKeys(long added) {
        return new Header(keys, generation, revision, keyCount + added, purgeDue);
    }

    public Header revised() {
        return new Header(keys, generation, revision + 1, keyCount, purgeDue);
    }

    public Header withPurgeDue(boolean due) {
        return new Header(keys, generation, revision, keyCount, due);
    }

    public Header next() {
        return new Header(keys, generation + 1, revision, keyCount, purgeDue);
    }

    public byte[] seal() {
        byte[] clear = ByteBuffer.allocate(Keyring.IDENTITY_SIZE + Short.BYTES + keys.wrapped().length)
                .put(keys.identity())
                .putShort((short) keys.wrapped().length)
                .put(keys.wrapped())
                .array();
        Sealer previous = keys.previous();
        byte[] previousKey = previous == null ? new byte[0] : previous.key();
        byte[] state = ByteBuffer.allocate(STATE_SIZE + previousKey.length)
                .putLong(generation)
                .putLong(revision)
                .putLong(keyCount)
                .put(keys.epoch())
                .put((byte) (purgeDue ? 1 : 0))
                .put(previousKey)
                .array();
        try {
            return keys.current().seal(Keyring.context(keys.identity(), 'h', NO_NAME), clear, state);
        } finally {
            Secrets.wipe(previousKey, state);
        }
    }

    /**
     * Opens a header, with keys of its own.
     *
     * @param known keys to try first, as unwrapping is slow
     * @param what names the store or backup, for messages
     */
    public static Header open(byte[] sealed, KeyWrapper wrapper, @Nullable Keyring known, String what) {
        Keyring.requireReadable(sealed, what);
        int wrappedAt = Keyring.IDENTITY_SIZE + Short.BYTES;
        int clearSize = clearSize(sealed);
        if (sealed.length < clearSize + Sealer.OVERHEAD + STATE_SIZE) {
            throw Failures.damaged("the header of " + what + " is cut short");
        }
        Header header =
                known == null ? null : tryKey(sealed, clearSize, known.current().key());
        if (header == null) {
            byte[] wrapped = Arrays.copyOfRange(sealed, wrappedAt, clearSize);
            byte[] dataKey = wrapper.unwrap(wrapped, Arrays.copyOf(sealed, Keyring.IDENTITY_SIZE))
                    .filter(key -> key.length == Sealer.KEY_SIZE)
                    .orElseThrow(() -> refusal(wrapper, known != null, what));
            header = tryKey(sealed, clearSize, dataKey);
        }
        if (header == null) {
            throw Failures.damaged("the header of " + what + " fails its authentication");
        }
        return header;
    }

    /** The identity and the wrapped data key of a sealed header, which stay the same from commit to commit. */
    public static byte[] clearPart(byte[] sealed) {
        return Arrays.copyOf(sealed, clearSize(sealed));
    }

    private static int clearSize(byte[] sealed) {
        int wrappedAt = Keyring.IDENTITY_SIZE + Short.BYTES;
        return sealed.length < wrappedAt
                ? wrappedAt
                : wrappedAt + Short.toUnsignedInt(ByteBuffer.wrap(sealed).getShort(Keyring.IDENTITY_SIZE));
    }

    private static StoreException refusal(KeyWrapper wrapper, boolean wasOpen, String what) {
        String guard = wrapper instanceof Passphrase
                ? "passphrase"
                : wrapper instanceof Pkcs11Wrapper ? "token key" : "key wrapper";
        return Failures.of(
                StoreException.Reason.WRONG_PASSPHRASE,
                wasOpen
                        ? what + " has a new data key under another " + guard + "; open it again with that one"
                        : "wrong " + guard + " for " + what);
    }

    private static @Nullable Header tryKey(byte[] sealed, int clearSize, byte[] dataKey) {
        byte[] identity = Arrays.copyOf(sealed, Keyring.IDENTITY_SIZE);
        Sealer current = new Sealer(dataKey);
        byte[] state = current.open(Keyring.context(identity, 'h', NO_NAME), sealed, clearSize);
        if (state == null) {
            current.wipe();
            return null;
        }
        Sealer previous =
                state.length > STATE_SIZE ? new Sealer(Arrays.copyOfRange(state, STATE_SIZE, state.length)) : null;
        byte[] wrapped = Arrays.copyOfRange(sealed, Keyring.IDENTITY_SIZE + Short.BYTES, clearSize);
        ByteBuffer in = ByteBuffer.wrap(state);
        Keyring keys = new Keyring(identity, wrapped, state[STATE_SIZE - 2], current, previous);
        Header header = new Header(keys, in.getLong(), in.getLong(), in.getLong(), state[STATE_SIZE - 1] == 1);
        Secrets.wipe(state);
        return header;
    }
}
