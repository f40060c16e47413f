package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.ScalarPath;
import dev.signmill.crypto.internal.vector.HashKernel;
import dev.signmill.crypto.internal.vector.Kernels;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/** Runs the lanes on public data until C2 has compiled them. Before that they are a hundred times slower. */
final class WarmUp {
    static final int LIMIT_SECONDS = 60;

    /** C2 takes a method up after some 5,000 calls, and the busiest first. Idle ones count too, and cost next to nothing. */
    private static final int IDLE_CALLS_A_ROUND = 2_500;

    /** The first rounds go slowly: on JDK 17, {@link Kernels#select} allocates for good if C2 finds no profiles. */
    private static final int IDLE_CALLS_WHILE_PROFILING = 80;

    /** Enough to show the compiler that the whole kernel is in use. */
    private static final int REAL_CALLS_A_ROUND = 4;

    private static final int ROUNDS_TO_PROFILE = 60;
    private static final int ROUNDS_TO_COMPILE = 70;
    private static final int TIMED_ROUNDS = 3;
    private static final int[] NO_WORDS = {};

    private final LaneField f;
    private final double[] a;
    private final double[] b;
    private final double[] idle = {};
    private final double[][] entries = new double[2][2 * LaneField.SIZE];
    private final long[] sharedEntries = new long[4 * LaneField.LIMBS];
    private final int[] words = new int[18 * HashKernel.LANES];
    private final int[] twoRounds = new int[2];
    private final LongSupplier nanos;
    private long lastLook;
    private long nanosLeft = TimeUnit.SECONDS.toNanos(LIMIT_SECONDS);

    WarmUp(LaneField f, LongSupplier nanos) {
        this.nanos = nanos;
        lastLook = nanos.getAsLong();
        this.f = f;
        a = f.element();
        b = f.element();
    }

    /** Calls each kernel just often enough for C2 to take it up, which it does while the caller goes on. */
    void queueKernels() {
        for (int round = 0; round < ROUNDS_TO_COMPILE; round++) {
            if (kernelsAreCompiled(round < ROUNDS_TO_PROFILE ? IDLE_CALLS_WHILE_PROFILING : IDLE_CALLS_A_ROUND)) {
                return;
            }
        }
    }

    /** True once the lanes allocate nothing, get the known answers and beat the scalar path; false at the limit. */
    boolean finish(Lanes.Ready ready) {
        while (inTime() && !kernelsAreCompiled(IDLE_CALLS_A_ROUND)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        KnownAnswers known = ready.known();
        CurvePath lanes = new LanePath(f, ready.tables(), known.copy(), nanos);
        CurvePath scalar = new ScalarPath();
        while (inTime()) {
            long allocated = Platform.allocatedBytes();
            known.check(lanes);
            if (Platform.allocatedBytes() == allocated && bestTime(known, lanes) < bestTime(known, scalar)) {
                return true;
            }
        }
        return false;
    }

    private boolean kernelsAreCompiled(int idleCalls) {
        for (int i = 0; i < idleCalls; i++) {
            Kernels.mul(idle, a, b);
            Kernels.mulAdd(idle, a, b, 1, b);
            Kernels.sqr(idle, a);
            Kernels.sqrAdd(idle, a, 1, b);
            Kernels.combine(idle, 1, a, 1, b);
            Kernels.select(idle, a, a, entries, b, 0);
            Kernels.selectShared(idle, a, a, sharedEntries, b, 0);
            HashKernel.compress(NO_WORDS, NO_WORDS, NO_WORDS, NO_WORDS);
        }
        long allocated = Platform.allocatedBytes();
        for (int i = 0; i < REAL_CALLS_A_ROUND; i++) {
            f.mul(a, a, b);
            f.mulAdd(a, a, b, 1, b);
            f.sqr(a, a);
            f.sqrAdd(a, a, 1, b);
            f.add(a, a, b);
            f.select(a, a, a, entries, b, 0);
            f.selectShared(a, a, a, sharedEntries, b, 0);
            HashKernel.compress(words, words, words, twoRounds);
        }
        return Platform.allocatedBytes() == allocated;
    }

    private static long bestTime(KnownAnswers known, CurvePath path) {
        long best = Long.MAX_VALUE;
        for (int i = 0; i < TIMED_ROUNDS; i++) {
            long start = Platform.cpuNanos();
            known.check(path);
            best = Math.min(best, Platform.cpuNanos() - start);
        }
        return best;
    }

    /** A round counts for a second at most, so that a pause of the whole process does not use the time up. */
    private boolean inTime() {
        long now = nanos.getAsLong();
        nanosLeft -= Math.min(now - lastLook, TimeUnit.SECONDS.toNanos(1));
        lastLook = now;
        return nanosLeft > 0;
    }
}
