package dev.signmill.crypto.internal.lanes;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Lanes of their own, with their own tables, into which a test can put faults. */
public final class TestLanes {
    /** A width that is asked for runs uncompiled where the processor lacks it, so it gets no warm-up. */
    public static final boolean EMULATED = System.getProperty("signmill.test.lanes") != null;

    /** Counts kernel calls down; the one that reaches zero is corrupted. */
    private final AtomicLong callsUntilFault = new AtomicLong(Long.MAX_VALUE);

    /** Likewise for the blocks that SHA-256 compresses. */
    private final AtomicLong blocksUntilFault = new AtomicLong(Long.MAX_VALUE);

    private volatile int faultyWord;
    private volatile int faultyLane;
    private volatile boolean swapsEntries;
    private volatile boolean negatesEntries;

    /** The clock stands still, unless a test makes it leap at every look. */
    private final AtomicLong nanos = new AtomicLong();

    private final AtomicLong nextLeap = new AtomicLong();
    private volatile long leap;

    public final Lanes lanes =
            new Lanes(FaultyField::new, FaultyHash::new, () -> nanos.getAndAdd(leap + nextLeap.getAndSet(0)));

    public static void assumeSupported() {
        Optional<String> obstacle = Platform.obstacle();
        assumeTrue(EMULATED || obstacle.isEmpty(), obstacle::get);
    }

    /** The flags that give another JVM the lanes of this one. */
    public static List<String> widthFlags() {
        Stream<String> avx = ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> flag.startsWith("-XX:UseAVX"));
        return Stream.concat(
                        avx,
                        Stream.of("-Dsignmill.test.lanes=" + LaneField.LANES).filter(flag -> EMULATED))
                .toList();
    }

    /** Turns lanes on with no warm-up. */
    public static Lanes turnOn(Lanes lanes) {
        return turnOn(lanes, Long.MAX_VALUE);
    }

    /** With the room for keys' tables that a heap of this size gives. */
    public static Lanes turnOn(Lanes lanes, long heapBytes) {
        lanes.settle(new Lanes.Ready(new LaneTables(heapBytes), KnownAnswers.compute()), "a test turned the lanes on");
        return lanes;
    }

    /** Gets lanes going, and returns what turns them on again after a fault. */
    public static Runnable keepOn(Lanes lanes) {
        (EMULATED ? turnOn(lanes) : lanes).warmUp().join();
        Lanes.Ready ready = Objects.requireNonNull(lanes.ready(), lanes.reason());
        return () -> lanes.settle(ready, "a test turned the lanes on again");
    }

    /** As if the process were stopped for so long, again and again. */
    public void pauseAtEveryLook(Duration pause) {
        leap = pause.toNanos();
    }

    public void pauseAfterNextLook(Duration pause) {
        nextLeap.set(pause.toNanos());
    }

    /** One pause, which the next look at the clock sees. */
    public void pause(Duration pause) {
        nanos.addAndGet(pause.toNanos());
    }

    public long countProducts(Runnable work) {
        long before = callsUntilFault.get();
        work.run();
        return before - callsUntilFault.get();
    }

    /** Makes one later product wrong by 1, in one lane. */
    public void corruptProduct(long after, int lane) {
        faultyLane = lane % LaneField.LANES;
        callsUntilFault.set(after + 1);
    }

    public long countBlocks(Runnable work) {
        long before = blocksUntilFault.get();
        work.run();
        return before - blocksUntilFault.get();
    }

    /** Fills one lane of one later state of SHA-256 with a word. */
    public void corruptBlock(long after, int lane, int word) {
        faultyLane = lane % LaneSha256.LANES;
        faultyWord = word;
        blocksUntilFault.set(after + 1);
    }

    /** Makes look-ups mix up two entries, and so return a true point, but the wrong one. */
    public void misdirectLookUps() {
        swapsEntries = true;
    }

    /** Makes look-ups negate their entry, which no check of a single result can see. */
    public void negateLookUps() {
        negatesEntries = true;
    }

    /** Flips the lowest bit that a limb of every signing entry of one window and lane has. */
    public void corruptSigningTable(int window, int lane) {
        double[][][] windows = lanes.ready().tables().windows;
        for (double[] entry : windows[window % windows.length]) {
            int at = lane % LaneField.LANES;
            entry[at] = (double) ((long) entry[at] ^ 1);
        }
        long[] shared = lanes.ready().tables().shared[window];
        for (int at = 0; at < shared.length; at += 2 * LaneField.LIMBS) {
            shared[at] = Double.doubleToRawLongBits((double) ((long) Double.longBitsToDouble(shared[at]) ^ 1));
        }
    }

    /** Damages one entry alone, so that most signatures never touch it. */
    public void corruptOneSigningEntry() {
        lanes.ready().tables().shared[2][5 * 2 * LaneField.LIMBS + 7] ^= 1L << 30;
    }

    public void corruptVerifyingTable() {
        double[] wide = lanes.ready().tables().wide;
        for (int i = 0; i < wide.length; i += 2 * LaneField.LIMBS * 64) {
            wide[i] += 1;
        }
    }

    public static int itemsBetweenChecks() {
        return LanePath.ITEMS_BETWEEN_CHECKS;
    }

    private final class FaultyHash extends LaneSha256 {
        @Override
        void compress(int[] r, int[] state) {
            super.compress(r, state);
            if (blocksUntilFault.decrementAndGet() == 0) {
                for (int word = 0; word < 8; word++) {
                    r[word * LANES + faultyLane] = faultyWord;
                }
            }
        }
    }

    private final class FaultyField extends LaneField {
        @Override
        public void mul(double[] r, double[] a, double[] b) {
            super.mul(r, a, b);
            if (callsUntilFault.decrementAndGet() == 0) {
                r[faultyLane] += 1;
            }
        }

        @Override
        void select(double[] x, double[] y, double[] mismatch, double[][] table, double[] digits, int at) {
            super.select(x, y, mismatch, swapsEntries ? withTwoSwapped(table) : table, digits, at);
            negateIfAsked(y);
        }

        @Override
        void selectShared(double[] x, double[] y, double[] mismatch, long[] table, double[] digits, int at) {
            super.selectShared(x, y, mismatch, swapsEntries ? withTwoSwapped(table) : table, digits, at);
            negateIfAsked(y);
        }

        private long[] withTwoSwapped(long[] table) {
            long[] changed = table.clone();
            System.arraycopy(table, 0, changed, 2 * LIMBS, 2 * LIMBS);
            System.arraycopy(table, 2 * LIMBS, changed, 0, 2 * LIMBS);
            return changed;
        }

        private void negateIfAsked(double[] y) {
            if (negatesEntries) {
                for (int i = 0; i < y.length; i++) {
                    y[i] = -y[i];
                }
            }
        }

        private double[][] withTwoSwapped(double[][] table) {
            double[][] changed = table.clone();
            changed[0] = table[1];
            changed[1] = table[0];
            return changed;
        }
    }
}
