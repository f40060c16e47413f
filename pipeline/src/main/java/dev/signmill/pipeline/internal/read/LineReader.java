package dev.signmill.pipeline.internal.read;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts bytes into lines before they are decoded, so that one bad byte spoils one line. It never reads while it has a whole
 * line to give, as the other side may be waiting for the answer. One thread at a time.
 */
public final class LineReader {
    private static final int CHUNK = 256 << 10;

    /** What is kept of a line that is too long: enough to find its id. */
    private static final int HEAD = 4 << 10;

    /** Blank lines are copied along with a run, and count against no bound, so this many bytes of them end it. */
    private static final int MAX_GAP = 1 << 10;

    private final InputStream in;
    private @Nullable Encoding encoding;
    private byte[] buffer = new byte[CHUNK];
    private int start;
    private int end;
    private boolean exhausted;
    private long number;
    private boolean afterReturn;

    // Of the line at the start: how much of it is known to hold no line end, and whether its middle has been dropped.
    private int scanned;
    private boolean tooLong;

    public LineReader(InputStream in) {
        this.in = in;
    }

    /** The lines that have arrived, up to this many; it waits for the first. Null at the end. */
    public @Nullable Lines next(int most) throws IOException {
        if (encoding == null) {
            encoding = Encoding.detect(this::byteAt);
        }
        Lines lines = new Lines(encoding.charset, most);
        while (lines.count() < most && lines.gapTo(start) <= MAX_GAP) {
            if (!takeLine(encoding, lines)) {
                if (lines.count() > 0 || exhausted) {
                    break;
                }
                fill();
            }
        }
        if (lines.count() == 0) {
            return null;
        }
        lines.copyFrom(buffer);
        return lines;
    }

    /** False if the buffer holds no whole line. */
    private boolean takeLine(Encoding text, Lines lines) {
        if (afterReturn && start + text.unit <= end) {
            afterReturn = false;
            start += text.asciiAt(buffer, start) == '\n' ? text.unit : 0;
        }
        int lineEnd = text.findLineEnd(buffer, start + scanned, end);
        boolean hasEnd = lineEnd + text.unit <= end;
        // On any line, as files that are joined end to end keep their byte-order marks.
        int from = text.skipMark(buffer, start, lineEnd);
        if (!hasEnd && (!exhausted || start == end)) {
            scanned =
                    (tooLong || lineEnd - from > Lines.MAX_BYTES ? dropMiddle(from + HEAD, lineEnd) : lineEnd) - start;
            return false;
        }
        int to = hasEnd ? lineEnd : end;
        tooLong |= to - from > Lines.MAX_BYTES;
        number++;
        if (tooLong || !text.isBlank(buffer, from, to)) {
            lines.add(from, tooLong ? from + HEAD : to, number, tooLong);
        }
        afterReturn = hasEnd && text.asciiAt(buffer, lineEnd) == '\r';
        start = hasEnd ? lineEnd + text.unit : end;
        scanned = 0;
        tooLong = false;
        return true;
    }

    private int dropMiddle(int from, int to) {
        System.arraycopy(buffer, to, buffer, from, end - to);
        end -= to - from;
        tooLong = true;
        return from;
    }

    private int byteAt(int index) throws IOException {
        while (end <= index && !exhausted) {
            fill();
        }
        return index < end ? Byte.toUnsignedInt(buffer[index]) : -1;
    }

    /** One read. It may move what is buffered; the buffer grows for a long line, and shrinks again after it. */
    private void fill() throws IOException {
        int kept = end - start;
        if (buffer.length - end < CHUNK / 2 || (kept < CHUNK / 2 && buffer.length > CHUNK)) {
            int size = kept <= CHUNK / 2 ? CHUNK : Math.min(2 * kept, Lines.MAX_BYTES) + CHUNK;
            if (size == buffer.length) {
                System.arraycopy(buffer, start, buffer, 0, kept);
            } else {
                buffer = Arrays.copyOfRange(buffer, start, start + size);
            }
            start = 0;
            end = kept;
        }
        int read = in.read(buffer, end, Math.min(CHUNK, buffer.length - end));
        exhausted = read < 0;
        end += Math.max(read, 0);
    }
}
