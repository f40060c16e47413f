package dev.signmill.policy.internal.ledger;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Amounts by time, oldest first. Neighbours are joined as they age, always at the later time: so a busy year takes some
 * thousands of entries, and an amount counts for up to 1/256 of its age too long, and never too briefly.
 */
final class Series {
    private static final int RESOLUTION = 256;
    private static final int FIRST_JOIN = 1024;

    private long[] times = new long[1];
    private BigInteger[] sums = new BigInteger[1];
    private int from;
    private int to;
    private BigInteger total = BigInteger.ZERO;

    /** It holds nothing that was added at this time or before, or cannot tell. */
    private long horizon;

    Series(long horizon) {
        this.horizon = horizon;
    }

    BigInteger total() {
        return total;
    }

    boolean holds(long time) {
        return time > horizon;
    }

    int size() {
        return to - from;
    }

    long time(int index) {
        return times[from + index];
    }

    BigInteger sum(int index) {
        return sums[from + index];
    }

    long latest() {
        return to == from ? horizon : times[to - 1];
    }

    /** At no earlier time than any before. */
    void add(long time, BigInteger amount) {
        total = total.add(amount);
        if (to > from && times[to - 1] == time) {
            sums[to - 1] = sums[to - 1].add(amount);
            return;
        }
        if (to == times.length) {
            makeRoom(time);
        }
        times[to] = time;
        sums[to++] = amount;
    }

    /** Takes back part of what was added at a time that it {@link #holds}. */
    void subtract(long time, BigInteger amount) {
        int found = Arrays.binarySearch(times, from, to, time);
        int at = found >= 0 ? found : -found - 1;
        sums[at] = sums[at].subtract(amount);
        total = total.subtract(amount);
    }

    void dropBefore(long time) {
        for (; from < to && times[from] < time; from++) {
            horizon = times[from];
            total = total.subtract(sums[from]);
        }
    }

    private void makeRoom(long now) {
        int kept = 0;
        for (int i = from; i < to; i++) {
            long cell = to < FIRST_JOIN ? 1 : Long.highestOneBit(Math.max(1, (now - times[i]) / RESOLUTION));
            boolean joins = kept > 0 && Math.floorDiv(times[kept - 1], cell) == Math.floorDiv(times[i], cell);
            int at = joins ? kept - 1 : kept++;
            sums[at] = joins ? sums[at].add(sums[i]) : sums[i];
            times[at] = times[i];
        }
        from = 0;
        to = kept;
        if (2 * kept > times.length) {
            times = Arrays.copyOf(times, 2 * times.length);
            sums = Arrays.copyOf(sums, times.length);
        }
    }

    void write(DataOutputStream out) throws IOException {
        out.writeLong(horizon);
        out.writeInt(size());
        for (int i = from; i < to; i++) {
            byte[] sum = sums[i].toByteArray();
            out.writeLong(times[i]);
            out.writeByte(sum.length);
            out.write(sum);
        }
    }

    static Series read(DataInputStream in) throws IOException {
        Series series = new Series(in.readLong());
        series.to = in.readInt();
        series.times = new long[Math.max(1, series.to)];
        series.sums = new BigInteger[series.times.length];
        for (int i = 0; i < series.to; i++) {
            series.times[i] = in.readLong();
            series.sums[i] = new BigInteger(in.readNBytes(in.readUnsignedByte()));
            series.total = series.total.add(series.sums[i]);
        }
        return series;
    }
}
