package dev.signmill.policy.internal.log;

import java.io.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Has the disk take the start of a large commit while the rest is being written. One thread at a time calls it. */
final class EarlySync implements AutoCloseable {
    /** Its thread starts on first use. */
    private final ExecutorService syncer = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "signmill-sync");
        thread.setDaemon(true);
        return thread;
    });

    private final Disk disk;
    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);

    EarlySync(Disk disk) {
        this.disk = disk;
    }

    /** Unless one is under way, or has failed. */
    void start(FileDescriptor file) {
        if (last.isDone() && !last.isCompletedExceptionally()) {
            last = CompletableFuture.runAsync(() -> sync(file), syncer);
        }
    }

    private void sync(FileDescriptor file) {
        try {
            disk.sync(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Must be called before a later sync is believed: the kernel reports a lost write only once. */
    void await() throws IOException {
        try {
            last.join();
        } catch (CompletionException e) {
            throw new IOException("the disk did not take the records", e);
        }
    }

    /** Waits, so that the file can then be closed. */
    @Override
    public void close() {
        var unused = last.exceptionally(failure -> null).join();
        syncer.shutdown();
    }
}
