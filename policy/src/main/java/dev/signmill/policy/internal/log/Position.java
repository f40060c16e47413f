package dev.signmill.policy.internal.log;

import dev.signmill.policy.internal.tree.Tree;
import java.util.zip.CRC32C;

/** The end of the log, or of what has been read of it. One thread at a time. */
public final class Position {
    public final Tree tree;

    /** The number of the first record in the last file. */
    long file;

    /** The bytes of that file so far, and their checksum. */
    long offset;

    final CRC32C crc = new CRC32C();

    /** What follows those bytes, after a crash. */
    Tail tail = Tail.NOTHING;

    enum Tail {
        NOTHING,
        /** The last record counts, but lacks its line end. */
        NO_LINE_END,
        /** Part of a line, which was never synced. */
        TORN
    }

    /** At the start of a file. */
    Position(Tree tree) {
        this.tree = tree;
        file = tree.size();
    }

    void startFile() {
        file = tree.size();
        offset = 0;
        crc.reset();
    }

    void advance(byte[] bytes, int from, int length) {
        offset += length;
        crc.update(bytes, from, length);
    }

    public boolean isTorn() {
        return tail == Tail.TORN;
    }
}
