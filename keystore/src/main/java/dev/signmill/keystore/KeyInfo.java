package dev.signmill.keystore;

import dev.signmill.crypto.NonZeroPoint;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The public facts of a stored key, authenticated when they were read. Immutable. */
public final class KeyInfo {
    private final String name;
    private final byte[] publicKey;
    private final KeyKind kind;
    private final KeyPolicy policy;
    private final boolean enabled;

    KeyInfo(String name, byte[] publicKey, KeyKind kind, KeyPolicy policy, boolean enabled) {
        this.name = name;
        this.publicKey = publicKey;
        this.kind = kind;
        this.policy = policy;
        this.enabled = enabled;
    }

    /** The name, in Unicode form NFC. */
    public String name() {
        return name;
    }

    /** The public key, decoded anew on each call. */
    public NonZeroPoint publicKey() {
        return NonZeroPoint.fromBytes(publicKey).orElseThrow();
    }

    /** The public key's 33 bytes, at no cost. */
    public byte[] publicKeyBytes() {
        return publicKey.clone();
    }

    /** What the key is. */
    public KeyKind kind() {
        return kind;
    }

    /** What it may be used for. */
    public KeyPolicy policy() {
        return policy;
    }

    /** Whether it may sign, as of when this was read. */
    public boolean isEnabled() {
        return enabled;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyInfo info
                && name.equals(info.name)
                && Arrays.equals(publicKey, info.publicKey)
                && kind == info.kind
                && policy.equals(info.policy)
                && enabled == info.enabled;
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, Arrays.hashCode(publicKey));
    }

    @Override
    public String toString() {
        return "KeyInfo[%s, %s, %s, %s, enabled=%s]"
                .formatted(name, HexFormat.of().formatHex(publicKey), kind, policy, enabled);
    }
}
