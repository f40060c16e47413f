package dev.signmill.policy.internal.log;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;

/** Reads records in order, checking each one's frame and adding it to the tree. It may run beside a writer. */
public final class LogReader {
    /** Above the largest record that a request within its own limits can make. */
    static final int MAX_LINE = 256 << 20;

    /** Gets each record after it has joined the tree. The bytes are only lent. */
    public interface Visitor {
        void record(byte[] bytes, int from, int length) throws IOException;
    }

    private final Position at;
    private final Visitor visitor;
    private byte[] buffer = new byte[1 << 18];

    LogReader(Position at, Visitor visitor) {
        this.at = at;
        this.visitor = visitor;
    }

    /** From the position to the end of the last of these files. */
    void read(NavigableMap<Long, Path> logs, AuditFolder folder) throws IOException {
        if (!logs.containsKey(at.file)) {
            throw AuditFolder.damaged(folder.log(at.file) + " is missing");
        }
        Path last = null;
        for (Map.Entry<Long, Path> log : logs.tailMap(at.file, true).entrySet()) {
            if (last != null) {
                if (at.tail != Position.Tail.NOTHING || log.getKey() != at.tree.size()) {
                    throw AuditFolder.damaged(
                            log.getValue() + " does not start where " + last + " ends: lines or files are missing");
                }
                at.startFile();
            }
            last = log.getValue();
            read(last);
        }
    }

    private void read(Path file) throws IOException {
        try (InputStream in = new FileInputStream(file.toFile())) {
            in.skipNBytes(at.offset);
            int held = 0;
            for (int count = in.read(buffer); count > 0; count = in.read(buffer, held, buffer.length - held)) {
                int start = 0;
                for (int i = held; i < held + count; i++) {
                    if (buffer[i] == '\n') {
                        accept(file, start, i);
                        start = i + 1;
                    }
                }
                at.advance(buffer, 0, start);
                held += count - start;
                if (held == MAX_LINE) {
                    throw fault(file, "is longer than any record");
                }
                System.arraycopy(buffer, start, buffer, 0, held);
                buffer = held < buffer.length ? buffer : Arrays.copyOf(buffer, 2 * held);
            }
            endWith(file, held);
        }
    }

    private void endWith(Path file, int held) throws IOException {
        if (Frame.looksWhole(buffer, 0, held)) {
            accept(file, 0, held);
            at.advance(buffer, 0, held);
            at.tail = Position.Tail.NO_LINE_END;
        } else if (held > 0) {
            at.tail = Position.Tail.TORN;
        }
    }

    private void accept(Path file, int from, int to) throws IOException {
        String fault = Frame.faultOf(buffer, from, to, at.tree);
        if (fault != null) {
            throw fault(file, fault);
        }
        at.tree.addLeaf(buffer, from, to - from);
        visitor.record(buffer, from, to - from);
    }

    private IOException fault(Path file, String what) {
        return AuditFolder.damaged(file + ", line " + (at.tree.size() - at.file + 1) + ", " + what);
    }
}
