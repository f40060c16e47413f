package dev.signmill.pipeline.internal.cpus;

import java.util.List;
import java.util.OptionalInt;

/**
 * How many workers there are, and where they go.
 *
 * @param cpus taken in turn; empty if the workers are not to be pinned, or cannot be
 */
public record Placement(int workers, List<Integer> cpus) {
    /** For both: 0 workers and no CPUs mean the defaults. */
    public static Placement unpinned(int workers, List<Integer> asked) {
        return new Placement(count(workers, asked, quota()), List.of());
    }

    /**
     * Under a CPU quota, the allowed CPUs are shared with other processes, which would all pick the same first ones. There
     * the workers are pinned only to CPUs that were asked for, or if {@code insist} is set.
     */
    public static Placement pinned(int workers, List<Integer> asked, boolean insist) {
        List<Integer> cpus = Cpus.choose(asked);
        if (cpus.isEmpty() || (asked.isEmpty() && !insist && quota() < cpus.size())) {
            return unpinned(workers, asked);
        }
        return new Placement(count(workers, asked, Math.min(quota(), cpus.size())), cpus);
    }

    public OptionalInt cpuOf(int worker) {
        return cpus.isEmpty() ? OptionalInt.empty() : OptionalInt.of(cpus.get(worker % cpus.size()));
    }

    private static int count(int workers, List<Integer> asked, int available) {
        return workers != 0 ? workers : asked.isEmpty() ? available : asked.size();
    }

    private static int quota() {
        return Runtime.getRuntime().availableProcessors();
    }
}
