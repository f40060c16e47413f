package dev.signmill.keystore.internal.files;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.values.Failures;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** An owner-only file, held open and locked against other processes and threads. A dead process holds no lock. */
public final class ExclusiveFile implements AutoCloseable {
    /**
     * Closing any descriptor of a file drops the process's lock on it, so a second thread must not even open it, under
     * whatever name it has by then.
     */
    private static final Set<Object> HELD = new HashSet<>();

    private final Object identity;
    private final RandomAccessFile file;

    private ExclusiveFile(Object identity, RandomAccessFile file) {
        this.identity = identity;
        this.file = file;
    }

    public static ExclusiveFile lock(Path path, String whenBusy) throws IOException {
        synchronized (HELD) {
            if (Files.notExists(path)) {
                Files.newByteChannel(path, Set.of(CREATE, WRITE), SafeFiles.withMode(path, "rw-------"))
                        .close();
            }
            Object identity = SafeFiles.identityOf(path);
            if (HELD.contains(identity)) {
                throw Failures.of(Reason.LOCKED, whenBusy);
            }
            RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
            try {
                if (file.getChannel().tryLock() == null) {
                    throw Failures.of(Reason.LOCKED, whenBusy);
                }
            } catch (IOException | RuntimeException e) {
                file.close();
                throw e;
            }
            HELD.add(identity);
            return new ExclusiveFile(identity, file);
        }
    }

    public boolean isAt(Path path) throws IOException {
        return identity.equals(SafeFiles.identityOf(path));
    }

    /** Once only. */
    @Override
    public void close() {
        synchronized (HELD) {
            HELD.remove(identity);
            try {
                file.close();
            } catch (IOException e) {
                throw Failures.io("unlock the store", e);
            }
        }
    }
}
