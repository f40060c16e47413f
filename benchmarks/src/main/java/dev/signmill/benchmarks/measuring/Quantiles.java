package dev.signmill.benchmarks.measuring;

import java.util.Arrays;

/** Medians and percentiles, by the nearest rank. */
public final class Quantiles {
    private Quantiles() {}

    public static double of(double[] values, double share) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[(int) Math.round(share * (sorted.length - 1))];
    }
}
