package dev.signmill.keystore.internal.database;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.keystore.internal.values.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;
import org.rocksdb.util.Environment;

/**
 * Loads RocksDB's native library from one unpacked copy for each user and version. RocksDB's own loader unpacks a new
 * copy in each process, and a killed process leaves it behind.
 */
public final class NativeLibrary {
    public static final String FOLDER_PROPERTY = "signmill.native.dir";

    private static boolean loaded;

    /** After a failed load RocksDB's loader would wait for ever, so it is never tried twice. */
    private static @Nullable String failure;

    private NativeLibrary() {}

    public static synchronized void load() {
        Path folder = Path.of(
                System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir")),
                "signmill-" + System.getProperty("user.name").replaceAll("[^\\w.-]", "_"));
        try {
            if (!loaded && failure == null) {
                RocksDB.loadLibrary(List.of(unpack(folder).toAbsolutePath().toString()));
                loaded = true;
            }
        } catch (IOException mayPass) {
            throw refusal(folder, String.valueOf(mayPass.getMessage()));
        } catch (LinkageError e) {
            failure = String.valueOf(e.getMessage());
        }
        if (failure != null) {
            throw refusal(folder, failure);
        }
    }

    private static StoreException refusal(Path folder, String why) {
        return Failures.of(
                StoreException.Reason.NATIVE_LIBRARY,
                "cannot load RocksDB's native library from " + folder + " (" + why + "); set -D" + FOLDER_PROPERTY
                        + " to a folder of your own that is not mounted noexec");
    }

    /** The folder that holds the library, under the name that {@code loadLibrary} looks for. */
    private static Path unpack(Path folder) throws IOException {
        URL packed = RocksDB.class.getResource("/" + Environment.getJniLibraryFileName("rocksdb"));
        String fallback = Environment.getFallbackJniLibraryFileName("rocksdb");
        if (packed == null && fallback != null) {
            packed = RocksDB.class.getResource("/" + fallback);
        }
        if (packed == null) {
            throw new IOException("rocksdbjni has none for this system");
        }
        URLConnection source = packed.openConnection();
        long checksum =
                source instanceof JarURLConnection jar ? jar.getJarEntry().getCrc() : source.getLastModified();
        Path version = folder.resolve("rocksdb-%x-%x".formatted(source.getContentLengthLong(), checksum));
        Path library = version.resolve(Environment.getJniLibraryFileName("rocksdbjni"));

        SafeFiles.createPrivateFolders(folder);
        requireOurs(folder);
        SafeFiles.createPrivateFolders(version);
        try (FileChannel lock =
                FileChannel.open(version.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            if (!Files.exists(library) || Files.size(library) != source.getContentLengthLong()) {
                Path partial = version.resolve("partial");
                try (InputStream in = source.getInputStream()) {
                    Files.copy(in, partial, StandardCopyOption.REPLACE_EXISTING);
                }
                SafeFiles.publish(partial, library);
            }
        }
        return version;
    }

    /** In a shared temp folder, someone else could have made it first, to plant a library. */
    private static void requireOurs(Path folder) throws IOException {
        if (!SafeFiles.isPosix(folder)) {
            return;
        }
        Path probe = Files.createTempFile(folder, "owner", "");
        try {
            if (!Files.getOwner(probe).equals(Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS))
                    || !Files.getPosixFilePermissions(folder, LinkOption.NOFOLLOW_LINKS)
                            .equals(PosixFilePermissions.fromString("rwx------"))) {
                throw new IOException("other users could write there");
            }
        } finally {
            Files.delete(probe);
        }
    }
}
