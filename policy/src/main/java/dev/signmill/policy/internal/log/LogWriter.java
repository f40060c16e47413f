package dev.signmill.policy.internal.log;

import dev.signmill.keystore.internal.files.SafeFiles;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Appends records, and syncs many at once. One thread at a time. After any failure it is of no more use but to be closed. */
public final class LogWriter implements AutoCloseable {
    private static final int FLUSH_AT = 1 << 18;

    private final AuditFolder folder;
    private final Position end;
    private final long fileBytes;
    private final EarlySync early;
    private ByteBuffer pending = ByteBuffer.allocate(2 * FLUSH_AT);

    /** It appends, so that a file which something else has cut gets no hole that hides the loss. */
    private FileOutputStream file;

    private Path path;
    private Object identity;
    private long synced;

    /** Whether all that follows the synced bytes is ours to take back. */
    private boolean ownsTail;

    /** Mends a torn last line. A file ends once it has that many bytes. */
    public LogWriter(AuditFolder folder, Position end, long fileBytes) throws IOException {
        this.folder = folder;
        this.end = end;
        this.fileBytes = fileBytes;
        early = new EarlySync(folder.disk);
        path = folder.log(end.file);
        identity = SafeFiles.identityOf(path);
        file = new FileOutputStream(path.toFile(), true);
        synced = end.offset;
        try {
            cutToSynced();
            if (end.tail == Position.Tail.NO_LINE_END) {
                pending.put((byte) '\n');
            }
            end.tail = Position.Tail.NOTHING;
            // Also for a file that a killed process made, or what it wrote, and never synced: it counts from now on.
            folder.disk.syncNames(folder.path);
            sync();
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** The members of a record, each after a comma. */
    public void append(String members) throws IOException {
        byte[] body = members.getBytes(StandardCharsets.UTF_8);
        if (body.length >= LogReader.MAX_LINE - 256) {
            throw new IOException("a record is too long");
        }
        if (pending.remaining() < body.length + 256) {
            pending =
                    ByteBuffer.allocate(pending.position() + body.length + 256).put(pending.flip());
        }
        int from = pending.position();
        pending.put(Frame.start(end.tree)).put(body).put(Frame.prev(end.tree));
        pending.put(Frame.crc(pending.array(), from, pending.position()));
        end.tree.addLeaf(pending.array(), from, pending.position() - from);
        if (pending.put((byte) '\n').position() >= FLUSH_AT) {
            flush();
            early.start(file.getFD());
        }
    }

    private void flush() throws IOException {
        if (!ownsTail) {
            requireUntouched();
            ownsTail = true;
        }
        file.write(pending.array(), 0, pending.position());
        end.advance(pending.array(), 0, pending.position());
        pending = pending.capacity() > 2 * FLUSH_AT ? ByteBuffer.allocate(2 * FLUSH_AT) : pending.clear();
    }

    /** When it returns, all that was appended is on the disk, and in the file that the folder has under that name. */
    public void sync() throws IOException {
        flush();
        folder.disk.sync(file.getFD());
        early.await();
        requireUntouched();
        synced = end.offset;
        ownsTail = false;
    }

    private void requireUntouched() throws IOException {
        BasicFileAttributes named = Files.readAttributes(path, BasicFileAttributes.class);
        if (named.size() != end.offset
                || (named.fileKey() != null && !named.fileKey().equals(identity))) {
            ownsTail = false;
            throw new IOException(path + " has been changed or replaced by something else");
        }
    }

    public boolean isFull() {
        return end.offset >= fileBytes;
    }

    /** Straight after a sync. */
    public void startFile() throws IOException {
        folder.createLog(end.tree.size());
        file.close();
        end.startFile();
        synced = 0;
        path = folder.log(end.file);
        identity = SafeFiles.identityOf(path);
        file = new FileOutputStream(path.toFile(), true);
    }

    /** Takes back what was not synced: after a failed sync it may be readable and yet never reach the disk. */
    @Override
    public void close() throws IOException {
        try {
            early.close();
            if (ownsTail) {
                cutToSynced();
            }
        } finally {
            file.close();
        }
    }

    /** An interrupt would close the channel instead. */
    private void cutToSynced() throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            file.getChannel().truncate(synced);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
