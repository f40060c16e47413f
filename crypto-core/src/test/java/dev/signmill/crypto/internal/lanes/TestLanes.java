package dev.signmill.crypto.internal.lanes;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** Lanes of their own, with their own tables, into which a test can put faults. */
public final class TestLanes {
    /** Counts kernel calls down; the one that reaches zero is corrupted. */
    private final AtomicLong callsUntilFault = new AtomicLong(Long.MAX_VALUE);

    private volatile int faultyLane;
    private volatile boolean swapsEntries;
    private volatile boolean negatesEntries;

    public final Lanes lanes = new Lanes(FaultyField::new);

    public static void assumeSupported() {
        Optional<String> obstacle = Platform.obstacle();
        assumeTrue(obstacle.isEmpty(), obstacle::get);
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
    }

    /** Damages one entry alone, so that most signatures never touch it. */
    public void corruptOneSigningEntry() {
        lanes.ready().tables().windows[2][5][LaneField.SIZE + 1] += 1 << 20;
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
