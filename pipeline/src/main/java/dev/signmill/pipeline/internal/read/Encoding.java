package dev.signmill.pipeline.internal.read;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** UTF-8, UTF-16 or UTF-32: as much of it as finding line ends takes. */
final class Encoding {
    /** Widest first: UTF-32LE's mark starts with UTF-16LE's. */
    private static final List<String> WIDE = List.of("UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;

    final Charset charset;

    /** The bytes in a code unit. */
    final int unit;

    private final byte[] mark;

    /** Which byte of a unit holds an ASCII character. */
    private final int lowByte;

    /** The input's first bytes, read only as far as they are asked for. */
    interface Start {
        /** From 0 to 255, or −1 past the end. */
        int byteAt(int index) throws IOException;
    }

    private Encoding(Charset charset) {
        this.charset = charset;
        byte[] sample = "{".getBytes(charset);
        unit = sample.length;
        lowByte = sample[0] == 0 ? unit - 1 : 0;
        mark = "\uFEFF".getBytes(charset);
    }

    /** By the byte-order mark, or else by the zero bytes of the first two characters, which are ASCII. */
    static Encoding detect(Start start) throws IOException {
        for (String name : WIDE) {
            Encoding wide = new Encoding(Charset.forName(name));
            if (wide.hasMarkAt(start) || wide.hasZerosAt(start)) {
                return wide;
            }
        }
        return new Encoding(StandardCharsets.UTF_8);
    }

    private boolean hasMarkAt(Start start) throws IOException {
        for (int i = 0; i < mark.length; i++) {
            if (start.byteAt(i) != Byte.toUnsignedInt(mark[i])) {
                return false;
            }
        }
        return true;
    }

    /** One character is enough only if nothing follows it. */
    private boolean hasZerosAt(Start start) throws IOException {
        for (int i = 0; i < 2 * unit; i++) {
            int value = start.byteAt(i);
            if (value < 0) {
                return i == unit;
            }
            if ((value == 0) == (i % unit == lowByte)) {
                return false;
            }
        }
        return true;
    }

    /** Where the text starts, after a byte-order mark if there is one. */
    int skipMark(byte[] bytes, int from, int to) {
        int after = from + mark.length;
        return after <= to && bytes[from] == mark[0] && Arrays.equals(bytes, from, after, mark, 0, mark.length)
                ? after
                : from;
    }

    /** The position of the next line end, or else the end of the last whole unit. */
    int findLineEnd(byte[] bytes, int from, int to) {
        int at = from;
        while (true) {
            at = unit == 1 ? skipPrintable(bytes, at, to) : at;
            if (at + unit > to || asciiAt(bytes, at) == '\n' || asciiAt(bytes, at) == '\r') {
                return at;
            }
            at += unit;
        }
    }

    /** Eight bytes at a time, up to the first that is below 16, or to near the end. */
    private static int skipPrintable(byte[] bytes, int from, int to) {
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at);
            long small = (word - 16 * EACH_BYTE) & ~word & (EACH_BYTE << 7);
            if (small != 0) {
                return at + Long.numberOfTrailingZeros(small) / Byte.SIZE;
            }
        }
        return at;
    }

    boolean isBlank(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at += unit) {
            if (at + unit > to || (asciiAt(bytes, at) != ' ' && asciiAt(bytes, at) != '\t')) {
                return false;
            }
        }
        return true;
    }

    /** −1 unless the unit's other bytes are zero. */
    int asciiAt(byte[] bytes, int at) {
        for (int i = 0; i < unit; i++) {
            if (i != lowByte && bytes[at + i] != 0) {
                return -1;
            }
        }
        return bytes[at + lowByte];
    }
}
