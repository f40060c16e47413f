package dev.signmill.pipeline.internal.read;

import java.nio.charset.Charset;
import java.util.Arrays;

/** A run of undecoded lines, none of them blank, without their line ends. It does not change once the reader hands it on. */
public final class Lines {
    /** The most bytes in a line. */
    public static final int MAX_BYTES = 4 << 20;

    private final Charset charset;
    private final int[] starts;
    private final int[] ends;

    /** Negated for a line that is too long. */
    private final long[] numbers;

    private byte[] bytes = {};
    private int count;

    Lines(Charset charset, int most) {
        this(charset, new int[most], new int[most], new long[most]);
    }

    private Lines(Charset charset, int[] starts, int[] ends, long[] numbers) {
        this.charset = charset;
        this.starts = starts;
        this.ends = ends;
        this.numbers = numbers;
    }

    /** Until {@link #copyFrom}, positions are those in the reader's buffer. */
    void add(int start, int end, long number, boolean tooLong) {
        starts[count] = start;
        ends[count] = end;
        numbers[count++] = tooLong ? -number : number;
    }

    int gapTo(int position) {
        return count == 0 ? 0 : position - ends[count - 1];
    }

    void copyFrom(byte[] buffer) {
        int first = starts[0];
        bytes = Arrays.copyOfRange(buffer, first, ends[count - 1]);
        for (int i = 0; i < count; i++) {
            starts[i] -= first;
            ends[i] -= first;
        }
    }

    /** They share their bytes with these. */
    public Lines slice(int from, int to) {
        if (from == 0 && to == count) {
            return this;
        }
        Lines part = new Lines(
                charset,
                Arrays.copyOfRange(starts, from, to),
                Arrays.copyOfRange(ends, from, to),
                Arrays.copyOfRange(numbers, from, to));
        part.bytes = bytes;
        part.count = to - from;
        return part;
    }

    public int count() {
        return count;
    }

    public Charset charset() {
        return charset;
    }

    /** Not a copy. */
    public byte[] bytes() {
        return bytes;
    }

    public int start(int index) {
        return starts[index];
    }

    public int length(int index) {
        return ends[index] - starts[index];
    }

    /** From 1, blank lines too. */
    public long number(int index) {
        return Math.abs(numbers[index]);
    }

    /** If so, only its start was kept. */
    public boolean isTooLong(int index) {
        return numbers[index] < 0;
    }
}
