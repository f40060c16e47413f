package dev.signmill.keystore;

import org.jspecify.annotations.Nullable;

/**
 * A stored key, or a child of a stored HD key.
 *
 * @param name the stored key's name
 * @param path the way from it to the child; empty for the key itself
 */
public record KeyRef(String name, KeyPath path) {
    /** The stored key itself. */
    public static KeyRef of(String name) {
        return new KeyRef(name, KeyPath.EMPTY);
    }

    /** The child at a {@linkplain KeyPath#parse path}. */
    public static KeyRef of(String name, String path) {
        return new KeyRef(name, KeyPath.parse(path));
    }

    // Written out, as a record's own are built at run time, which slows a short command.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyRef ref && name.equals(ref.name) && path.equals(ref.path);
    }

    @Override
    public int hashCode() {
        return 0x01000193 * name.hashCode() + path.hashCode();
    }
}
