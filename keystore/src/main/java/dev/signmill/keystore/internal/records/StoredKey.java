package dev.signmill.keystore.internal.records;

import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.field.FieldStorage;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.Scheme;
import dev.signmill.keystore.internal.sealing.Sealer;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.values.Values;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A key out of its seal, and the way in and out. docs/reference/store-format.md gives the record's bytes.
 *
 * @param extended present for an HD key, and then the owner of {@code key}
 */
public record StoredKey(
        KeyInfo info, SigningKey key, @Nullable ExtendedKey extended) {
    // The numbers in the format: an entry's place in these lists.
    private static final List<KeyKind> KINDS = List.of(KeyKind.SINGLE, KeyKind.UNCOMPRESSED, KeyKind.HD);
    private static final List<Scheme> SCHEMES = List.of(Scheme.ECDSA, Scheme.SCHNORR, Scheme.TAPROOT);

    private static final int DISABLED = 1;
    private static final int EXPORTABLE = 2;
    private static final int PUBLIC_KEY_AT = 4;
    private static final int CLEAR_SIZE = PUBLIC_KEY_AT + 33;
    private static final int POSITION_SIZE = 9;
    private static final int SECRET_SIZE = 32;

    /** Every policy, so that keys share them: by the bits of its schemes less one, and then whether it is exportable. */
    private static final List<KeyPolicy> POLICIES = allPolicies();

    private static List<KeyPolicy> allPolicies() {
        List<KeyPolicy> policies = new ArrayList<>();
        for (int bits = 1; bits < 1 << SCHEMES.size(); bits++) {
            Set<Scheme> schemes = EnumSet.noneOf(Scheme.class);
            for (int bit = 0; bit < SCHEMES.size(); bit++) {
                if ((bits & (1 << bit)) != 0) {
                    schemes.add(SCHEMES.get(bit));
                }
            }
            policies.add(KeyPolicy.DEFAULT.withSchemes(schemes));
            policies.add(KeyPolicy.DEFAULT.withSchemes(schemes).withExportable(true));
        }
        return policies;
    }

    private static KeyPolicy policyOf(byte schemes, byte flags) {
        int known = schemes & ((1 << SCHEMES.size()) - 1);
        return POLICIES.get(2 * (known - 1) + ((flags & EXPORTABLE) == 0 ? 0 : 1));
    }

    public StoredKey withEnabled(boolean enabled) {
        return new StoredKey(
                Values.ACCESS.keyInfo(info.name(), info.publicKeyBytes(), info.kind(), info.policy(), enabled),
                key,
                extended);
    }

    public void wipe() {
        key.wipe();
        if (extended != null) {
            extended.wipe();
        }
    }

    public byte[] seal(Keyring keys) {
        int schemes = 0;
        for (Scheme scheme : info.policy().schemes()) {
            schemes |= 1 << SCHEMES.indexOf(scheme);
        }
        byte[] position = extended == null ? new byte[0] : Values.ACCESS.position(extended);
        byte[] clear = ByteBuffer.allocate(CLEAR_SIZE + position.length)
                .put(keys.epoch())
                .put((byte) KINDS.indexOf(info.kind()))
                .put((byte) ((info.isEnabled() ? 0 : DISABLED) | (info.policy().isExportable() ? EXPORTABLE : 0)))
                .put((byte) schemes)
                .put(info.publicKeyBytes())
                .put(position)
                .array();
        byte[] secret = new byte[extended == null ? SECRET_SIZE : 2 * SECRET_SIZE];
        try {
            if (extended != null) {
                System.arraycopy(Values.ACCESS.chainCode(extended), 0, secret, SECRET_SIZE, SECRET_SIZE);
            }
            compact(key, secret);
            return keys.current().seal(context(keys, info.name()), clear, secret);
        } finally {
            Secrets.wipe(secret);
        }
    }

    public static StoredKey open(String name, byte[] sealed, Keyring keys) {
        StoredKey key = openIfSound(name, sealed, keys);
        if (key == null) {
            throw Failures.damaged("the record of key " + KeyNames.quoted(name) + " fails its authentication");
        }
        return key;
    }

    /** Authenticates the record, with its name and its store, before it reads a field of it. Null if that fails. */
    public static @Nullable StoredKey openIfSound(String name, byte[] sealed, Keyring keys) {
        Sealer sealer = sealed.length > CLEAR_SIZE && KeyNames.isValid(name) ? keys.sealerOf(sealed[0]) : null;
        boolean hd = sealer != null && sealed[1] == KINDS.indexOf(KeyKind.HD);
        int clearSize = CLEAR_SIZE + (hd ? POSITION_SIZE : 0);
        byte[] secret = sealer == null ? null : sealer.open(context(keys, name), sealed, clearSize);
        if (secret == null) {
            return null;
        }
        KeyInfo info = Values.ACCESS.keyInfo(
                name,
                claimedPublicKey(sealed),
                KINDS.get(sealed[1]),
                policyOf(sealed[3], sealed[2]),
                (sealed[2] & DISABLED) == 0);
        SigningKey key = expand(secret);
        ExtendedKey extended = hd
                ? Values.ACCESS.extendedKey(
                        key,
                        Arrays.copyOfRange(secret, SECRET_SIZE, 2 * SECRET_SIZE),
                        Arrays.copyOfRange(sealed, CLEAR_SIZE, clearSize))
                : null;
        Secrets.wipe(secret);
        return new StoredKey(info, key, extended);
    }

    public static KeyInfo openInfo(String name, byte[] sealed, Keyring keys) {
        StoredKey stored = open(name, sealed, keys);
        stored.wipe();
        return stored.info;
    }

    public static boolean isRecordSize(int size) {
        return size == sizeOf(false) || size == sizeOf(true);
    }

    private static int sizeOf(boolean hd) {
        return CLEAR_SIZE + SECRET_SIZE + Sealer.OVERHEAD + (hd ? POSITION_SIZE + SECRET_SIZE : 0);
    }

    /** The bytes from here, if they start as a record does; random ones do once in some twenty million. */
    public static byte @Nullable [] likelyRecordAt(ByteBuffer bytes, int at) {
        if (bytes.limit() - at < sizeOf(false)
                || (bytes.get(at + PUBLIC_KEY_AT) & ~1) != 2
                || Byte.toUnsignedInt(bytes.get(at + 1)) >= KINDS.size()
                || (bytes.get(at + 2) & ~(DISABLED | EXPORTABLE)) != 0
                || bytes.get(at + 3) >> SCHEMES.size() != 0) {
            return null;
        }
        byte[] record = new byte[Math.min(bytes.limit() - at, sizeOf(KINDS.get(bytes.get(at + 1)) == KeyKind.HD))];
        bytes.get(at, record);
        return record;
    }

    /** Not authenticated. */
    public static byte[] claimedPublicKey(byte[] sealed) {
        return Arrays.copyOfRange(sealed, PUBLIC_KEY_AT, CLEAR_SIZE);
    }

    private static byte[] context(Keyring keys, String name) {
        return Keyring.context(keys.identity(), 'k', name.getBytes(StandardCharsets.UTF_8));
    }

    /** A secret is below n, and so below p: it loads as a field element, whose storage form is what gets sealed. */
    private static void compact(SigningKey key, byte[] out) {
        byte[] bytes = Secrets.bytesOf(key);
        FieldElement element = new FieldElement();
        element.setBytes(bytes, 0);
        FieldStorage storage = element.toStorage(new FieldStorage());
        ByteBuffer words = ByteBuffer.wrap(out).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < FieldStorage.WORDS; i++) {
            words.putInt(storage.word(i));
        }
        Secrets.wipe(bytes);
        element.clear();
        storage.clear();
    }

    private static SigningKey expand(byte[] secret) {
        ByteBuffer w = ByteBuffer.wrap(secret).order(ByteOrder.LITTLE_ENDIAN);
        FieldStorage storage = new FieldStorage(
                w.getInt(28),
                w.getInt(24),
                w.getInt(20),
                w.getInt(16),
                w.getInt(12),
                w.getInt(8),
                w.getInt(4),
                w.getInt(0));
        FieldElement element = new FieldElement().setStorage(storage);
        byte[] bytes = new byte[SECRET_SIZE];
        element.toBytes(bytes, 0);
        SigningKey key = SigningKey.fromBytes(bytes).orElseThrow();
        Secrets.wipe(bytes);
        element.clear();
        storage.clear();
        return key;
    }
}
