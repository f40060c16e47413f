package dev.signmill.keystore.internal.values;

import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPath;
import org.jspecify.annotations.Nullable;

/** The uses of an HD key that work, but give a key that no wallet would. They are warned of, not refused. */
public enum HdTrap {
    /** No path was given, not even {@code m}. */
    NO_PATH,
    /** The path is written as from a master key, and the key lies below one. */
    FULL_PATH;

    private static final int HARDENED = Integer.MIN_VALUE;

    /** For a stored key of this kind, and the depth that the path leads to. Null if all is well. It allocates nothing. */
    public static @Nullable HdTrap of(KeyKind kind, KeyPath path, int depth) {
        if (kind != KeyKind.HD) {
            return null;
        } else if (path.length() == 0) {
            return Values.ACCESS.isRooted(path) ? null : NO_PATH;
        }
        return depth > path.length() && (Values.ACCESS.isRooted(path) || startsWithPurpose(path)) ? FULL_PATH : null;
    }

    /** As BIP-44, 49, 84 and 86 do, before a coin: not as an account or an address with such a number does. */
    private static boolean startsWithPurpose(KeyPath path) {
        int purpose = Values.ACCESS.step(path, 0) & ~HARDENED;
        return (purpose == 44 || purpose == 49 || purpose == 84 || purpose == 86)
                && (path.length() >= 5 || (path.length() >= 2 && Values.ACCESS.step(path, 1) < 0));
    }

    /** The path as it is best written for a stored key of this depth: with {@code m/} only below a master key. */
    public static String spelling(KeyPath path, int storedDepth) {
        return storedDepth == 0 || path.length() == 0
                ? path.toString()
                : path.toString().substring(2);
    }

    /** What to tell the user, given what {@link #of} was. */
    public String warning(String name, KeyPath path, int depth) {
        int stored = depth - path.length();
        String key = "key " + KeyNames.quoted(name);
        if (this == NO_PATH) {
            return key + " is an HD key and was given no path, so the "
                    + (stored == 0 ? "master key" : "key at depth " + stored)
                    + " itself is used, where no wallet looks for funds; give a path such as "
                    + (stored == 0 ? "m/84h/0h/0h/0/0" : "0/0") + ", or the path m if you mean this key";
        }
        return key + " is no master key but lies at depth " + stored + ", and its path is written as from a master key;"
                + " all the steps are taken from where it lies, to depth " + depth
                + ". Give only the steps below it, such as 0/0, with no m in front";
    }
}
