package dev.signmill.policy.internal.ledger;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Amounts by time, oldest first. Neighbours are joined as they age, always at the later time: so a busy year takes some
 * thousands of entries, and an amount counts for up to 1/256 of its age too long, and never too briefly.
 */
final class Series {
    static final int RESOLUTION = 256;

    /** For amounts that have left every window, and could only count under a later policy. */
    private static final int STALE_RESOLUTION = 2;

    private static final int FIRST_JOIN = 1024;

    private long[] times;
    private final Sums sums;
    private int from;
    private int to;

    /** It holds nothing that was added at this time or before, or cannot tell. */
    private long horizon;

    Series(long horizon) {
        this(horizon, 1);
    }

    private Series(long horizon, int room) {
        this.horizon = horizon;
        times = new long[room];
        sums = new Sums(room);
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
        return sums.get(from + index);
    }

    long latest() {
        return to == from ? horizon : times[to - 1];
    }

    /** At no earlier time than any before. */
    void add(long time, BigInteger amount) {
        if (to > from && times[to - 1] == time) {
            sums.add(to - 1, amount);
            return;
        }
        if (to == times.length) {
            var unused = join(time, to < FIRST_JOIN ? Long.MAX_VALUE : RESOLUTION, Long.MAX_VALUE);
        }
        times[to] = time;
        sums.set(to++, amount);
    }

    /** Takes back the slices that it holds, and adds the amount. */
    void replace(List<Groups.Slice> slices, long now, BigInteger amount) {
        for (Groups.Slice slice : slices) {
            if (holds(slice.time())) {
                takeBack(slice);
            }
        }
        add(now, amount);
    }

    /**
     * In a series made of several, other amounts can lie between a slice's time and the entry that joining moved it to. To
     * take from those first is safe: what then stands in their place leaves later than they would have.
     */
    private void takeBack(Groups.Slice slice) {
        int found = Arrays.binarySearch(times, from, to, slice.time());
        BigInteger left = slice.amount();
        for (int at = found >= 0 ? found : -found - 1; left.signum() > 0; at++) {
            BigInteger sum = sums.get(Objects.checkIndex(at, to));
            BigInteger taken = sum.min(left);
            sums.set(at, sum.subtract(taken));
            left = left.subtract(taken);
        }
    }

    /** Returns their sum. */
    BigInteger dropBefore(long time) {
        BigInteger dropped = BigInteger.ZERO;
        for (; from < to && times[from] < time; from++) {
            horizon = times[from];
            dropped = dropped.add(sums.get(from));
        }
        return dropped;
    }

    /**
     * Moves each amount later by up to its age over the resolution, a power of two; and those past the stale age by up to
     * half of theirs. Leaves room for more, and returns how many entries are not stale.
     */
    int join(long now, long resolution, long staleAge) {
        int kept = 0;
        int stale = 0;
        for (int i = from; i < to; i++) {
            long age = now - times[i];
            long slack = age > staleAge ? age / STALE_RESOLUTION : age >> (63 - Long.numberOfLeadingZeros(resolution));
            if (kept > 0 && ((times[kept - 1] ^ times[i]) & -Long.highestOneBit(Math.max(1, slack))) == 0) {
                sums.addFrom(kept - 1, i);
            } else {
                sums.copyFrom(kept++, i);
            }
            times[kept - 1] = times[i];
            stale = age > staleAge ? kept : stale;
        }
        from = 0;
        to = kept;
        if (times.length < kept + kept / 2 + 1 || times.length > 8 * kept + 8) {
            times = Arrays.copyOf(times, 2 * kept + 1);
            sums.resize(times.length);
        }
        return kept - stale;
    }

    void write(DataOutputStream out) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(12 + size() * (Long.BYTES + sums.mostBytesEach()))
                .putLong(horizon)
                .putInt(size());
        for (int i = from; i < to; i++) {
            sums.put(i, bytes.putLong(times[i]));
        }
        out.write(bytes.array(), 0, bytes.position());
    }

    static Series read(DataInputStream in) throws IOException {
        long horizon = in.readLong();
        int size = in.readInt();
        Series series = new Series(horizon, size + 1);
        for (; series.to < size; series.to++) {
            series.times[series.to] = in.readLong();
            series.sums.set(series.to, new BigInteger(in.readNBytes(in.readUnsignedByte())));
        }
        return series;
    }
}
