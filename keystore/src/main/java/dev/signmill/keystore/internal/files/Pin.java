package dev.signmill.keystore.internal.files;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.Values;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A folder, held by what it is and not by its name. RocksDB opens, renames and deletes files by path, on threads of its
 * own, so no check beforehand keeps it out of a folder that takes this one's name. Linux gives an open folder a path
 * that stays with it, {@code /proc/self/fd/N}; elsewhere there is only the name, and {@link #isInPlace}. Thread-safe.
 */
final class Pin implements AutoCloseable {
    private static final Path PROCESS = Path.of("/proc/self");

    private final Path name;
    private final Path path;
    private final Object identity;
    private final @Nullable FileChannel held;

    private Pin(Path name, Path path, @Nullable FileChannel held) throws IOException {
        this.name = name;
        this.path = path;
        this.held = held;
        identity = SafeFiles.identityOf(path);
    }

    /** Holds the folder at {@code way}, which users know as {@code name}. */
    static Pin of(Path way, Path name) throws IOException {
        return of(way, name, PROCESS);
    }

    static Pin of(Path way, Path name, Path process) throws IOException {
        FileChannel held = SafeFiles.isPosix(way) ? FileChannel.open(way) : null;
        try {
            Path lasting = held == null ? null : lastingPath(held, process);
            return new Pin(name, lasting == null ? way.toRealPath() : lasting, held);
        } catch (IOException e) {
            if (held != null) {
                held.close();
            }
            throw e;
        }
    }

    /** Java hides a descriptor's number, so this one is given a random position, and found by that. */
    private static @Nullable Path lastingPath(FileChannel held, Path process) {
        int mark = Secrets.RANDOM.nextInt(1 << 30) | 1 << 29;
        // An interrupt would close the channel.
        boolean interrupted = Thread.interrupted();
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(process.resolve("fdinfo"))) {
            held.position(mark);
            for (Path info : descriptors) {
                Path way = process.resolve("fd").resolve(info.getFileName());
                if (Files.isDirectory(way) && isAt(info, mark)) {
                    return way;
                }
            }
            return null;
        } catch (IOException notLinux) {
            return null;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static boolean isAt(Path info, int position) {
        try {
            return Files.readAllLines(info).contains("pos:\t" + position);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    /** Good until {@link #close}; after that it may lead anywhere. */
    Path path() {
        return path;
    }

    /** Whether the name still leads to this folder. */
    boolean isInPlace() {
        try {
            return identity.equals(SafeFiles.identityOf(name));
        } catch (IOException gone) {
            return false;
        }
    }

    /** The failure, with the folder under the name that users know. */
    StoreException named(StoreException failure) {
        String message = String.valueOf(failure.getMessage()).replace(path.toString(), name.toString());
        return Values.ACCESS.failure(failure.reason(), message, failure.getCause());
    }

    @Override
    public void close() {
        try {
            if (held != null) {
                held.close();
            }
        } catch (IOException e) {
            throw Failures.io("close " + name, e);
        }
    }
}
