package dev.signmill.chains.internal.signing;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A BIP-32 path below the signing key. Immutable. */
public final class HdPath implements Comparable<HdPath> {
    /** The key itself. */
    public static final HdPath EMPTY = new HdPath(new int[0]);

    private final int[] steps;

    private HdPath(int[] steps) {
        this.steps = steps;
    }

    /** Child numbers, with the top bit set where hardened. */
    public static HdPath of(int... steps) {
        return new HdPath(steps.clone());
    }

    public int length() {
        return steps.length;
    }

    public int step(int index) {
        return steps[index];
    }

    /** An order keeps a {@code HashMap} fast when a caller makes the hashes collide. */
    @Override
    public int compareTo(HdPath other) {
        return Arrays.compareUnsigned(steps, other.steps);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HdPath path && Arrays.equals(steps, path.steps);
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
