package dev.signmill.keystore.internal.records;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.Passphrase;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.sealing.Sealer;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.values.Failures;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/**
 * A store's data key; during a rekey, also the one before. Each record names the epoch of the key that sealed it.
 *
 * @param identity "SIGNMILL", the format version and the store's id: the start of every authenticated context
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record Keyring(
        byte[] identity,
        byte[] wrapped,
        byte epoch,
        Sealer current,
        @Nullable Sealer previous) {
    static final int FORMAT_VERSION = 1;
    public static final int IDENTITY_SIZE = 26;

    private static final byte[] MAGIC = "SIGNMILL".getBytes(StandardCharsets.US_ASCII);
    private static final int MAX_WRAPPED = 0xFFFF;

    public static Keyring create(KeyWrapper wrapper) {
        byte[] identity = ByteBuffer.allocate(IDENTITY_SIZE)
                .put(MAGIC)
                .putShort((short) FORMAT_VERSION)
                .put(Secrets.randomBytes(16))
                .array();
        return new Keyring(identity, new byte[0], (byte) 0, newDataKey(), null).wrappedBy(wrapper);
    }

    /** Checks the identity that the bytes start with, which comes before anything a later format may change. */
    public static void requireReadable(byte[] bytes, String what) {
        if (bytes.length < IDENTITY_SIZE
                || !ByteBuffer.wrap(bytes, 0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
            throw Failures.damaged(what + " does not start as Signmill's files do");
        }
        int version = Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort(MAGIC.length));
        if (version > FORMAT_VERSION) {
            throw Failures.of(
                    StoreException.Reason.NEWER_FORMAT,
                    what + " has format version " + version + ", and this release reads up to " + FORMAT_VERSION
                            + "; upgrade Signmill");
        }
    }

    /** The identity, a letter for what is sealed, and that thing's own name. */
    public static byte[] context(byte[] identity, char purpose, byte[] name) {
        return ByteBuffer.allocate(IDENTITY_SIZE + 2 + name.length)
                .put(identity)
                .put((byte) purpose)
                .put((byte) name.length)
                .put(name)
                .array();
    }

    /** Makes sure that the wrapper can undo its work, before anything depends on that. */
    public Keyring wrappedBy(KeyWrapper wrapper) {
        byte[] key = current.key();
        byte[] lent = key.clone();
        byte[] returned = {};
        try {
            byte[] bytes = wrapper.wrap(lent, identity.clone()).clone();
            if (bytes.length > MAX_WRAPPED) {
                throw new IllegalArgumentException("a wrapped key has at most 65,535 bytes, not " + bytes.length);
            }
            returned = wrapper instanceof Passphrase
                    ? key
                    : wrapper.unwrap(bytes.clone(), identity.clone()).orElse(returned);
            if (!MessageDigest.isEqual(key, returned)) {
                throw new IllegalArgumentException("the key wrapper cannot unwrap what it has just wrapped");
            }
            return new Keyring(identity, bytes, epoch, current, previous);
        } finally {
            Secrets.wipe(key, lent, returned);
        }
    }

    public Keyring withNewDataKey(KeyWrapper wrapper) {
        return new Keyring(identity, wrapped, (byte) (epoch + 1), newDataKey(), current).wrappedBy(wrapper);
    }

    public Keyring withoutPrevious() {
        return new Keyring(identity, wrapped, epoch, current, null);
    }

    @Nullable
    Sealer sealerOf(byte recordEpoch) {
        return recordEpoch == epoch ? current : recordEpoch == (byte) (epoch - 1) ? previous : null;
    }

    /** Wipes the keys that a successor, if there is one, does not share. */
    @SuppressWarnings("ReferenceEquality")
    public void wipeExcept(@Nullable Keyring successor) {
        for (Sealer sealer : new Sealer[] {current, previous}) {
            if (sealer != null
                    && (successor == null || (sealer != successor.current && sealer != successor.previous))) {
                sealer.wipe();
            }
        }
    }

    private static Sealer newDataKey() {
        return new Sealer(Secrets.randomBytes(Sealer.KEY_SIZE));
    }
}
