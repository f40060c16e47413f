package dev.signmill.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts bytes into lines before decoding them, so that one bad byte spoils one line. It never reads past a line's end to
 * finish that line, as the other side may be waiting for the answer. One thread at a time.
 */
final class LineReader {
    private static final int CHUNK = 64 << 10;

    /** What is kept of a line that is too long: enough to find its id. */
    private static final int HEAD = 4 << 10;

    /** Widest first: UTF-32LE's mark starts with UTF-16LE's. */
    private static final List<String> WIDE_ENCODINGS = List.of("UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

    private final InputStream in;
    private byte[] buffer = new byte[CHUNK];
    private int start;
    private int end;
    private long line;
    private boolean afterReturn;
    private boolean exhausted;

    private @Nullable LineDecoder decoder;
    private byte[] mark = {};

    /** The bytes in a code unit, and which of them holds an ASCII character. */
    private int unit = 1;

    private int lowByte;

    LineReader(InputStream in) {
        this.in = in;
    }

    /** Null at the end. */
    @Nullable
    Request next() throws IOException {
        if (decoder == null) {
            Charset charset = detectEncoding();
            mark = "\uFEFF".getBytes(charset);
            decoder = new LineDecoder(charset);
        }
        while (available(1)) {
            if (afterReturn && available(unit) && asciiAt(start) == '\n') {
                start += unit;
            }
            afterReturn = false;
            Request request = available(1) ? readLine(decoder) : null;
            if (request != null) {
                return request;
            }
        }
        return null;
    }

    /** Null for a blank line. */
    private @Nullable Request readLine(LineDecoder lines) throws IOException {
        line++;
        // On any line, as files that are joined end to end keep their byte-order marks.
        if (startsWith(mark)) {
            start += mark.length;
        }
        int length = 0;
        boolean tooLong = false;
        while (true) {
            length = scan(length);
            if (length > Wire.MAX_BYTES || (tooLong && length > HEAD)) {
                System.arraycopy(buffer, start + length, buffer, start + HEAD, end - start - length);
                end -= length - HEAD;
                length = HEAD;
                tooLong = true;
            }
            if (start + length + unit <= end || !available(length + unit)) {
                break;
            }
        }
        int from = start;
        if (from + length + unit <= end) {
            afterReturn = asciiAt(from + length) == '\r';
            start = from + length + unit;
        } else {
            length = end - from;
            start = end;
        }
        return !tooLong && isBlank(from, length) ? null : lines.decode(buffer, from, length, tooLong, line);
    }

    /** The length up to the next line end, or else of all the whole units that are in the buffer. */
    private int scan(int known) {
        int at = start + known;
        while (at + unit <= end) {
            byte low = buffer[at + lowByte];
            if ((low == '\n' || low == '\r') && asciiAt(at) == low) {
                break;
            }
            at += unit;
        }
        return at - start;
    }

    private boolean isBlank(int from, int length) {
        for (int at = from; at < from + length; at += unit) {
            if (at + unit > from + length || (asciiAt(at) != ' ' && asciiAt(at) != '\t')) {
                return false;
            }
        }
        return true;
    }

    /** −1 unless the unit's other bytes are zero. */
    private int asciiAt(int at) {
        for (int i = 0; i < unit; i++) {
            if (i != lowByte && buffer[at + i] != 0) {
                return -1;
            }
        }
        return buffer[at + lowByte];
    }

    /** By the byte-order mark, or else by the zero bytes of the first two characters, which are ASCII. */
    private Charset detectEncoding() throws IOException {
        for (String name : WIDE_ENCODINGS) {
            Charset charset = Charset.forName(name);
            byte[] sample = "{".getBytes(charset);
            if (startsWith("\uFEFF".getBytes(charset)) || hasZerosOf(sample)) {
                unit = sample.length;
                lowByte = sample[0] == 0 ? unit - 1 : 0;
                return charset;
            }
        }
        return StandardCharsets.UTF_8;
    }

    /** One character is enough only if nothing follows it. */
    private boolean hasZerosOf(byte[] character) throws IOException {
        for (int i = 0; i < 2 * character.length; i++) {
            if (!available(i + 1)) {
                return i == character.length;
            }
            if ((buffer[start + i] == 0) != (character[i % character.length] == 0)) {
                return false;
            }
        }
        return true;
    }

    private boolean startsWith(byte[] bytes) throws IOException {
        for (int i = 0; i < bytes.length; i++) {
            if (!available(i + 1) || buffer[start + i] != bytes[i]) {
                return false;
            }
        }
        return true;
    }

    /** Reads until this many bytes are buffered; false if the input ends first. It may move them. */
    private boolean available(int count) throws IOException {
        while (end - start < count && !exhausted) {
            if (buffer.length - end < CHUNK / 2) {
                int kept = end - start;
                int size = kept + CHUNK / 2 <= CHUNK ? CHUNK : Math.min(2 * kept, Wire.MAX_BYTES) + CHUNK;
                buffer = size == buffer.length ? shifted() : Arrays.copyOfRange(buffer, start, start + size);
                start = 0;
                end = kept;
            }
            int read = in.read(buffer, end, Math.min(CHUNK, buffer.length - end));
            exhausted = read < 0;
            end += Math.max(read, 0);
        }
        return end - start >= count;
    }

    private byte[] shifted() {
        System.arraycopy(buffer, start, buffer, 0, end - start);
        return buffer;
    }
}
