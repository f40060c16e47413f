package dev.signmill.keystore.internal.files;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.values.Failures;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An owner-only file, held open and locked against other processes and threads. A dead process holds no lock. */
public final class ExclusiveFile implements AutoCloseable {
    /** Closing any descriptor of a file drops the process's lock on it, so a second thread must not even open it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final RandomAccessFile file;

    private ExclusiveFile(Path path, RandomAccessFile file) {
        this.path = path;
        this.file = file;
    }

    public static ExclusiveFile lock(Path name, String whenBusy) throws IOException {
        Path path = SafeFiles.parentOf(name).toRealPath().resolve(name.getFileName());
        if (!HELD.add(path)) {
            throw Failures.of(StoreException.Reason.LOCKED, whenBusy);
        }
        RandomAccessFile file = null;
        try {
            Files.newByteChannel(path, Set.of(CREATE, WRITE), SafeFiles.withMode(path, "rw-------"))
                    .close();
            file = new RandomAccessFile(path.toFile(), "rw");
            if (file.getChannel().tryLock() == null) {
                throw Failures.of(StoreException.Reason.LOCKED, whenBusy);
            }
            return new ExclusiveFile(path, file);
        } catch (IOException | RuntimeException e) {
            if (file != null) {
                file.close();
            }
            HELD.remove(path);
            throw e;
        }
    }

    public FileChannel channel() {
        return file.getChannel();
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw Failures.io("unlock " + path, e);
        } finally {
            HELD.remove(path);
        }
    }
}
