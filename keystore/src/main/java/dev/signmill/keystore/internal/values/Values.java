package dev.signmill.keystore.internal.values;

import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.CheckReport;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.sealing.HmacSha512;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The package-private side of the public value types. Java cannot open a member to some packages only, and a public one
 * would be API for ever; so a hidden class beside those types implements this.
 */
public interface Values {
    Values ACCESS = load();

    StoreException failure(Reason reason, String message, @Nullable Throwable cause);

    KeyInfo keyInfo(String name, byte[] publicKey, KeyKind kind, KeyPolicy policy, boolean enabled);

    CheckReport checkReport(long soundKeys, long problemCount, List<String> problems);

    /** Takes the key and the chain code over. */
    ExtendedKey extendedKey(SigningKey key, byte[] chainCode, byte[] position);

    /** Depth, parent fingerprint and child number. */
    byte[] position(ExtendedKey key);

    /** Not a copy; it throws if a bit of it has flipped. */
    byte[] chainCode(ExtendedKey key);

    ExtendedKey child(ExtendedKey parent, int number, HmacSha512 hmac);

    KeyPath parent(KeyPath path);

    /** The child number of a step, with its top bit set if hardened. */
    int step(KeyPath path, int index);

    /** Whether the path was written with its {@code m}. */
    boolean isRooted(KeyPath path);

    private static Values load() {
        try {
            var constructor = Class.forName("dev.signmill.keystore.ValueAccess").getDeclaredConstructor();
            constructor.setAccessible(true);
            return (Values) constructor.newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("signmill-keystore is incomplete", e);
        }
    }
}
