package dev.signmill.keystore;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A BIP-32 path, relative to the key it is applied to. Immutable. */
public final class KeyPath {
    /** No steps: the key itself. */
    public static final KeyPath EMPTY = new KeyPath(new int[0]);

    /** BIP-32 keeps a key's depth in one byte. */
    static final int MAX_DEPTH = 255;

    /** Word processors turn ' into U+2019. */
    private static final Pattern STEP = Pattern.compile("([0-9]{1,10})(['hH\u2019]?)");

    private final int[] steps;

    private KeyPath(int[] steps) {
        this.steps = steps;
    }

    /**
     * Reads a path such as {@code m/44'/60'/0'/0/7}. The {@code m/} is optional; {@code '}, {@code h} and {@code H} all
     * mark a hardened step.
     *
     * @throws IllegalArgumentException naming the step that is wrong
     */
    public static KeyPath parse(String path) {
        String[] parts = path.strip().split("/", MAX_DEPTH + 2);
        int first = parts[0].equalsIgnoreCase("m") ? 1 : 0;
        int[] steps = new int[requireDepth(parts.length - first)];
        for (int i = 0; i < steps.length; i++) {
            Matcher step = STEP.matcher(parts[first + i]);
            if (!step.matches() || Long.parseLong(step.group(1)) > Integer.MAX_VALUE) {
                throw new IllegalArgumentException("step " + (i + 1) + " of the path is not a number from 0 to "
                        + Integer.MAX_VALUE + ", with ' or h if hardened; a path looks like m/44'/60'/0'/0/7");
            }
            steps[i] = Integer.parseInt(step.group(1)) | (step.group(2).isEmpty() ? 0 : Integer.MIN_VALUE);
        }
        return new KeyPath(steps);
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
        return new KeyPath(Arrays.copyOf(steps, steps.length - 1));
    }

    private KeyPath plus(int index, int hardened) {
        if (index < 0) {
            throw new IllegalArgumentException("a child's index cannot be negative");
        }
        int[] longer = Arrays.copyOf(steps, requireDepth(steps.length + 1));
        longer[steps.length] = index | hardened;
        return new KeyPath(longer);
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
        return Arrays.hashCode(steps);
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
