package dev.signmill.keystore;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A BIP-32 path, relative to the key it is applied to. Immutable. */
public final class KeyPath {
    /** No steps: the key itself. */
    public static final KeyPath EMPTY = new KeyPath(new int[0], false);

    /** BIP-32 keeps a key's depth in one byte. */
    static final int MAX_DEPTH = 255;

    private final int[] steps;

    /** Whether it was written with its {@code m}. That changes nothing but which uses are warned of. */
    final boolean rooted;

    private KeyPath(int[] steps, boolean rooted) {
        this.steps = steps;
        this.rooted = rooted;
    }

    /**
     * Reads a path such as {@code m/44'/60'/0'/0/7}. The {@code m/} is optional; {@code '}, {@code h} and {@code H} all
     * mark a hardened step.
     *
     * @throws IllegalArgumentException naming the step that is wrong
     */
    public static KeyPath parse(String path) {
        String text = path.strip();
        boolean rooted = text.equalsIgnoreCase("m") || text.regionMatches(true, 0, "m/", 0, 2);
        int slashes = 0;
        for (int at = text.indexOf('/'); at >= 0; at = text.indexOf('/', at + 1)) {
            slashes++;
        }
        int[] steps = new int[requireDepth(rooted ? slashes : slashes + 1)];
        int from = rooted ? 2 : 0;
        for (int i = 0; i < steps.length; i++) {
            int to = i == steps.length - 1 ? text.length() : text.indexOf('/', from);
            steps[i] = parseStep(text, from, to, i);
            from = to + 1;
        }
        return new KeyPath(steps, rooted);
    }

    private static int parseStep(String text, int from, int to, int index) {
        // Word processors turn ' into U+2019.
        boolean hardened = to > from && "'hH\u2019".indexOf(text.charAt(to - 1)) >= 0;
        int end = hardened ? to - 1 : to;
        long number = end > from && end - from <= 10 ? 0 : -1;
        for (int at = from; at < end && number >= 0; at++) {
            char digit = text.charAt(at);
            number = digit >= '0' && digit <= '9' ? 10 * number + digit - '0' : -1;
        }
        if (number < 0 || number > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("step " + (index + 1) + " of the path is not a number from 0 to "
                    + Integer.MAX_VALUE + ", with ' or h if hardened; a path looks like m/44'/60'/0'/0/7");
        }
        return (int) number | (hardened ? Integer.MIN_VALUE : 0);
    }

    /** This path with one more step, not hardened. */
    public KeyPath child(int index) {
        return plus(index, 0);
    }

    /** This path with one more step, hardened. */
    public KeyPath hardenedChild(int index) {
        return plus(index, Integer.MIN_VALUE);
    }

    /** The number of steps. */
    public int length() {
        return steps.length;
    }

    /** Whether the last step is hardened. If not, the key there and its parent's xpub together reveal the parent. */
    public boolean endsHardened() {
        return steps.length > 0 && steps[steps.length - 1] < 0;
    }

    /** The child number of a step, with its top bit set if hardened. */
    int step(int index) {
        return steps[index];
    }

    KeyPath parent() {
        return new KeyPath(Arrays.copyOf(steps, steps.length - 1), rooted);
    }

    private KeyPath plus(int index, int hardened) {
        if (index < 0) {
            throw new IllegalArgumentException("a child's index cannot be negative");
        }
        int[] longer = Arrays.copyOf(steps, requireDepth(steps.length + 1));
        longer[steps.length] = index | hardened;
        return new KeyPath(longer, rooted);
    }

    private static int requireDepth(int depth) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("a path has at most " + MAX_DEPTH + " steps");
        }
        return depth;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyPath path && Arrays.equals(steps, path.steps);
    }

    @Override
    public int hashCode() {
        // With the usual 31, account 1's child 0 would collide with account 0's child 961.
        int hash = steps.length;
        for (int step : steps) {
            hash = Integer.rotateLeft(hash * 0x9E3779B1, 15) + step;
        }
        return hash;
    }

    /** The form {@code m/44'/0}. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("m");
        for (int step : steps) {
            text.append('/').append(step & Integer.MAX_VALUE).append(step < 0 ? "'" : "");
        }
        return text.toString();
    }
}
