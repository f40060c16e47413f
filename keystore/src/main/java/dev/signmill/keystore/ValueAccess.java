package dev.signmill.keystore;

import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.sealing.HmacSha512;
import dev.signmill.keystore.internal.values.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Found by name from {@link Values}. */
final class ValueAccess implements Values {
    @Override
    public StoreException failure(Reason reason, String message, @Nullable Throwable cause) {
        return new StoreException(reason, message, cause);
    }

    @Override
    public KeyInfo keyInfo(String name, byte[] publicKey, KeyKind kind, KeyPolicy policy, boolean enabled) {
        return new KeyInfo(name, publicKey, kind, policy, enabled);
    }

    @Override
    public CheckReport checkReport(long soundKeys, long problemCount, List<String> problems) {
        return new CheckReport(soundKeys, problemCount, problems);
    }

    @Override
    public ExtendedKey extendedKey(SigningKey key, byte[] chainCode, byte[] position) {
        return ExtendedKey.of(key, chainCode, position);
    }

    @Override
    public byte[] position(ExtendedKey key) {
        return key.position();
    }

    @Override
    public byte[] chainCode(ExtendedKey key) {
        return key.chainCode();
    }

    @Override
    public ExtendedKey child(ExtendedKey parent, int number, HmacSha512 hmac) {
        return parent.child(number, hmac);
    }

    @Override
    public KeyPath parent(KeyPath path) {
        return path.parent();
    }

    @Override
    public int step(KeyPath path, int index) {
        return path.step(index);
    }

    @Override
    public boolean isRooted(KeyPath path) {
        return path.rooted;
    }
}
