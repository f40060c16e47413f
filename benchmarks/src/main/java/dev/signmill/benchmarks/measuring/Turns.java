package dev.signmill.benchmarks.measuring;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** Rates that are measured in turns, so that the machine's drift hits all sides alike. A ratio is the median of the turns'. */
public final class Turns {
    /** As many as the benchmarks' pipelines have workers. */
    public static final int THREADS = 2;

    public static final double SECONDS = 0.25;

    private static final int WARM_UP = 4;
    private static final int COUNT = Integer.getInteger("turns", 21);

    /** Works for about {@link #SECONDS}, and gives its items a second. */
    public interface Side {
        double rate() throws Exception;
    }

    /** Does exactly this many items. */
    public interface Counted {
        void run(int items) throws Exception;
    }

    private final double[][] rates;

    public Turns(Side... sides) throws Exception {
        rates = new double[sides.length][COUNT];
        for (int turn = -WARM_UP; turn < COUNT; turn++) {
            for (int side = 0; side < sides.length; side++) {
                rates[side][Math.max(0, turn)] = sides[side].rate();
            }
            if (turn < 0) {
                awaitCompiler(ProcessHandle.current());
            }
        }
    }

    /** The best of a few turns, each after the compiler has caught up. */
    public static double warmRate(Side side) throws Exception {
        double best = 0;
        for (int turn = 0; turn < WARM_UP; turn++) {
            best = Math.max(best, side.rate());
            awaitCompiler(ProcessHandle.current());
        }
        return best;
    }

    public static double secondsForEachSide() {
        return (WARM_UP + COUNT) * SECONDS;
    }

    /** Until the process is all but idle. Busy workers leave the compiler little of two cores. */
    public static void awaitCompiler(ProcessHandle process) {
        long before;
        long now = process.info().totalCpuDuration().orElseThrow().toMillis();
        do {
            before = now;
            LockSupport.parkNanos(100_000_000);
            now = process.info().totalCpuDuration().orElseThrow().toMillis();
        } while (now - before > 20);
    }

    /** Each turn is sized by the rate of the last. */
    public static Side counted(Counted work) {
        double[] last = {50_000};
        return () -> {
            int items = (int) (last[0] * SECONDS);
            long start = System.nanoTime();
            work.run(items);
            last[0] = items * 1e9 / (System.nanoTime() - start);
            return last[0];
        };
    }

    /** Each thread repeats a step of its own, which says how many items it did. */
    public static Side onThreads(List<IntSupplier> steps) {
        return () -> steps.stream()
                .map(step -> CompletableFuture.supplyAsync(() -> repeat(step), task -> new Thread(task).start()))
                .toList()
                .stream()
                .mapToDouble(CompletableFuture::join)
                .sum();
    }

    private static double repeat(IntSupplier step) {
        long start = System.nanoTime();
        long items = 0;
        while (System.nanoTime() - start < SECONDS * 1e9) {
            items += step.getAsInt();
        }
        return items * 1e9 / (System.nanoTime() - start);
    }

    public double rate(int side) {
        return Quantiles.of(rates[side], 0.5);
    }

    public double ratio(int side, int other) {
        return Quantiles.of(ratios(side, other), 0.5);
    }

    /** The median as a percentage, and the quartiles of the turns. */
    public String share(int side, int other) {
        double[] ratios = ratios(side, other);
        Arrays.sort(ratios);
        return "**%.0f%%** (%.0f to %.0f)"
                .formatted(100 * ratio(side, other), 100 * ratios[COUNT / 4], 100 * ratios[3 * COUNT / 4]);
    }

    private double[] ratios(int side, int other) {
        return IntStream.range(0, COUNT)
                .mapToDouble(turn -> rates[side][turn] / rates[other][turn])
                .toArray();
    }
}
