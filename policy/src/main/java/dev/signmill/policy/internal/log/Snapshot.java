package dev.signmill.policy.internal.log;

import dev.signmill.policy.internal.ledger.Ledger;
import dev.signmill.policy.internal.ledger.LedgerClock;
import dev.signmill.policy.internal.tree.Tree;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The ledger and the tree as of one record, so that a start need not read those before it.
 *
 * @param crc of the last file's bytes up to that record
 * @param ledger the rest of the file, for whoever needs it
 */
record Snapshot(Position at, int crc, LedgerClock.Mark mark, DataInputStream ledger) {
    static final String NAME = "snapshot";

    /** Empty if it is missing or damaged: the log alone has all that it says. */
    static Optional<Snapshot> read(AuditFolder folder) throws IOException {
        DataInputStream in = CheckedFile.read(folder, NAME).orElse(null);
        if (in == null) {
            return Optional.empty();
        }
        Position at = new Position(Tree.read(in));
        at.file = in.readLong();
        at.offset = in.readLong();
        return Optional.of(
                new Snapshot(at, in.readInt(), new LedgerClock.Mark(in.readLong(), in.readLong(), in.readLong()), in));
    }

    static void write(AuditFolder folder, Position at, LedgerClock.Mark mark, Ledger ledger) throws IOException {
        CheckedFile.write(folder, NAME, out -> {
            at.tree.write(out);
            out.writeLong(at.file);
            out.writeLong(at.offset);
            out.writeInt((int) at.crc.getValue());
            out.writeLong(mark.clock());
            out.writeLong(mark.wall());
            out.writeLong(mark.highestWall());
            ledger.write(out);
        });
    }

    /** Checks the part of the last file that it stands for, which readies the position to go on. */
    void requireSameBytes(AuditFolder folder) throws IOException {
        Path file = folder.log(at.file);
        if (Files.notExists(file)) {
            throw AuditFolder.damaged(file + " is missing");
        }
        long left = at.offset;
        try (InputStream in = new FileInputStream(file.toFile())) {
            byte[] buffer = new byte[1 << 18];
            for (int count = 0;
                    left > 0 && count >= 0;
                    count = in.read(buffer, 0, (int) Math.min(left, buffer.length))) {
                at.crc.update(buffer, 0, count);
                left -= count;
            }
        }
        if (left > 0 || (int) at.crc.getValue() != crc) {
            throw AuditFolder.damaged(
                    file + " has been " + (left > 0 ? "cut" : "changed") + ", as 'signmill audit verify' will show");
        }
    }
}
