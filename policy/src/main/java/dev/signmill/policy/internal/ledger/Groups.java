package dev.signmill.policy.internal.ledger;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * The latest transactions, in groups of which at most one can confirm, since all members share a claim. What has been
 * forgotten is charged again in full, which is always safe.
 *
 * <p>A group is a chain of <i>slices</i>, newest first, each an amount and a time. A new member takes over slices up to its
 * own amount, so those within any window add up to the largest member in it. The newest slice is the <i>head</i>; it and the
 * rows that point to it carry the claims that every member has. Rows are words in one ring, so the collector has nothing to trace.
 */
final class Groups {
    /** A snapshot holds the ring as it is, so this and the shape of a row belong to the log's format. */
    static final int CAPACITY = 1 << 18;

    /** Bounds on the work for one claim, whatever was sent before. */
    private static final int MAX_STEPS = 64;

    // A row, after its tag.
    private static final int TIME = Spend.TAG_WORDS;
    private static final int HIGH = TIME + 1;
    private static final int LOW = TIME + 2;

    /** A slice's next older one, or a pointer's head. */
    private static final int LINK = TIME + 3;

    private static final int ROLE = TIME + 4;
    private static final int WIDTH = TIME + 5;

    private static final long HEAD = 0;
    private static final long FORMER_HEAD = 1;
    private static final long POINTER = 2;
    private static final long NONE = 0;

    /** Rows are numbered from 1, for ever. */
    private long next = 1;

    private long[] rows = new long[64 * WIDTH];

    // Chains of the rows whose tags hash alike, newest first. They end by themselves where rows have left the ring.
    private final long[] buckets = new long[CAPACITY];
    private final long[] sameBucket = new long[CAPACITY];
    private final long mixer = ThreadLocalRandom.current().nextLong() | 1;

    record Slice(long row, long time, BigInteger amount) {}

    /** The group that a spend would join, and what it would take over. */
    record Credit(long head, List<Slice> slices, BigInteger total) {
        static final Credit NOTHING = new Credit(NONE, List.of(), BigInteger.ZERO);
    }

    /** It changes nothing. Of several groups, it picks the one that leaves least to charge. */
    Credit creditFor(Spend spend) {
        Credit best = Credit.NOTHING;
        for (int tag = 0; tag < spend.tags().length; tag += Spend.TAG_WORDS) {
            long head = headOf(spend.tags(), tag);
            if (head != NONE && head != best.head) {
                Credit credit = creditOf(head, spend.amount());
                best = best.head == NONE || credit.total.compareTo(best.total) > 0 ? credit : best;
            }
        }
        return best;
    }

    private Credit creditOf(long head, BigInteger wanted) {
        List<Slice> slices = new ArrayList<>(1);
        BigInteger total = BigInteger.ZERO;
        for (long row = head;
                isKept(row) && total.compareTo(wanted) < 0 && slices.size() < MAX_STEPS;
                row = rows[at(row) + LINK]) {
            BigInteger part = amountOf(row).min(wanted.subtract(total));
            slices.add(new Slice(row, rows[at(row) + TIME], part));
            total = total.add(part);
        }
        return new Credit(head, slices, total);
    }

    /** With what {@link #creditFor} has just given. */
    void join(Spend spend, Credit credit, long now) {
        long[] tags = credit.head == NONE ? spend.tags() : shared(spend.tags(), credit.head);
        long older = credit.head;
        if (older != NONE) {
            rows[at(older) + ROLE] = FORMER_HEAD;
        }
        for (Slice slice : credit.slices) {
            BigInteger left = amountOf(slice.row).subtract(slice.amount);
            setAmount(slice.row, left);
            older = left.signum() > 0 ? slice.row : rows[at(slice.row) + LINK];
        }
        if (tags.length > 0 && spend.amount().bitLength() < 2 * Long.SIZE) {
            long head = append(tags, 0, HEAD, older);
            rows[at(head) + TIME] = now;
            setAmount(head, spend.amount());
            for (int tag = Spend.TAG_WORDS; tag < tags.length; tag += Spend.TAG_WORDS) {
                append(tags, tag, POINTER, head);
            }
        }
    }

    private long[] shared(long[] tags, long head) {
        return IntStream.iterate(0, tag -> tag < tags.length, tag -> tag + Spend.TAG_WORDS)
                .filter(tag -> headOf(tags, tag) == head)
                .mapToObj(tag -> Arrays.stream(tags, tag, tag + Spend.TAG_WORDS))
                .flatMapToLong(words -> words)
                .toArray();
    }

    private long headOf(long[] tags, int tag) {
        long row = buckets[bucketOf(tags[tag])];
        for (int step = 0; isKept(row) && step < MAX_STEPS; step++, row = sameBucket[slotOf(row)]) {
            int at = at(row);
            if (Arrays.equals(rows, at, at + Spend.TAG_WORDS, tags, tag, tag + Spend.TAG_WORDS)) {
                long head = rows[at + ROLE] == POINTER ? rows[at + LINK] : row;
                return isKept(head) && rows[at(head) + ROLE] == HEAD ? head : NONE;
            }
        }
        return NONE;
    }

    private long append(long[] tags, int tag, long role, long link) {
        long row = next++;
        int at = at(row);
        if (at == rows.length) {
            rows = Arrays.copyOf(rows, 2 * rows.length);
        }
        System.arraycopy(tags, tag, rows, at, Spend.TAG_WORDS);
        rows[at + ROLE] = role;
        rows[at + LINK] = link;
        index(row);
        return row;
    }

    /** An older row with the same tag leaves the chain if it is first, so that replays do not lengthen it. */
    private void index(long row) {
        int at = at(row);
        int bucket = bucketOf(rows[at]);
        long first = buckets[bucket];
        boolean hides = isKept(first)
                && Arrays.equals(rows, at, at + Spend.TAG_WORDS, rows, at(first), at(first) + Spend.TAG_WORDS);
        sameBucket[slotOf(row)] = hides ? sameBucket[slotOf(first)] : first;
        buckets[bucket] = row;
    }

    private boolean isKept(long row) {
        return row != NONE && row >= next - CAPACITY;
    }

    private int bucketOf(long word) {
        return (int) ((word * mixer) >>> Long.numberOfLeadingZeros(CAPACITY - 1L));
    }

    private static int slotOf(long row) {
        return (int) (row & (CAPACITY - 1));
    }

    private static int at(long row) {
        return slotOf(row) * WIDTH;
    }

    private BigInteger amountOf(long row) {
        return new BigInteger(
                1,
                ByteBuffer.allocate(16)
                        .putLong(rows[at(row) + HIGH])
                        .putLong(rows[at(row) + LOW])
                        .array());
    }

    private void setAmount(long row, BigInteger amount) {
        rows[at(row) + HIGH] = amount.shiftRight(Long.SIZE).longValue();
        rows[at(row) + LOW] = amount.longValue();
    }

    void write(DataOutputStream out) throws IOException {
        out.writeLong(next);
        out.writeInt(rows.length);
        ByteBuffer chunk = ByteBuffer.allocate(Long.BYTES * Math.min(rows.length, 8192));
        for (int at = 0; at < rows.length; at += chunk.capacity() / Long.BYTES) {
            chunk.asLongBuffer().put(rows, at, chunk.capacity() / Long.BYTES);
            out.write(chunk.array());
        }
    }

    static Groups read(DataInputStream in) throws IOException {
        Groups groups = new Groups();
        groups.next = in.readLong();
        long[] rows = new long[in.readInt()];
        ByteBuffer chunk = ByteBuffer.allocate(Long.BYTES * Math.min(rows.length, 8192));
        for (int at = 0; at < rows.length; at += chunk.capacity() / Long.BYTES) {
            in.readFully(chunk.array());
            chunk.asLongBuffer().get(rows, at, chunk.capacity() / Long.BYTES);
        }
        groups.rows = rows;
        for (long row = Math.max(1, groups.next - CAPACITY); row < groups.next; row++) {
            groups.index(row);
        }
        return groups;
    }
}
