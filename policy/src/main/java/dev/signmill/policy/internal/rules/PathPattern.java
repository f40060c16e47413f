package dev.signmill.policy.internal.rules;

import dev.signmill.keystore.KeyPath;

/** A BIP-32 path in which {@code *} stands for any one normal step, and {@code *'} for any hardened one. */
public final class PathPattern {
    private final String[] steps;

    private PathPattern(String[] steps) {
        this.steps = steps;
    }

    /** Throws {@code IllegalArgumentException}. */
    public static PathPattern parse(String text) {
        String[] zeroed =
                steps(KeyPath.parse(text.replaceAll("(?<![^/])\\*(?!\\d)", "0")).toString());
        String[] written = steps(text);
        for (int i = 1; i <= Math.min(written.length, zeroed.length); i++) {
            if (written[written.length - i].startsWith("*")) {
                zeroed[zeroed.length - i] = zeroed[zeroed.length - i].replace('0', '*');
            }
        }
        return new PathPattern(zeroed);
    }

    private static String[] steps(String path) {
        return path.split("/", -1);
    }

    /** Given a path as {@link KeyPath} prints it. */
    public boolean matches(String path) {
        String[] given = steps(path);
        if (given.length != steps.length) {
            return false;
        }
        for (int i = 0; i < steps.length; i++) {
            boolean fits = steps[i].startsWith("*")
                    ? steps[i].endsWith("'") == given[i].endsWith("'")
                    : steps[i].equals(given[i]);
            if (!fits) {
                return false;
            }
        }
        return true;
    }
}
