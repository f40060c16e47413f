package dev.signmill.keystore.internal.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Files that are private and that survive a power cut. On Windows they inherit their folder's access list. */
public final class SafeFiles {
    private SafeFiles() {}

    public static boolean isPosix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    public static FileAttribute<?>[] withMode(Path path, String mode) {
        return isPosix(path)
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))}
                : new FileAttribute<?>[0];
    }

    public static void createPrivateFolders(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createPrivateFolders(parentOf(folder));
            Files.createDirectories(folder, withMode(folder, "rwx------"));
            sync(parentOf(folder));
        }
    }

    /** Renames a finished file or folder into place, so that it is there whole or not at all. */
    public static void publish(Path finished, Path target) throws IOException {
        sync(finished);
        Files.move(finished, target, StandardCopyOption.ATOMIC_MOVE);
        sync(parentOf(target));
    }

    /** Gives a finished file its name, unless something has that name. A rename could only check first and then replace. */
    public static void publishNew(Path finished, Path target) throws IOException {
        try {
            Files.createLink(target, finished);
            Files.delete(finished);
        } catch (IOException | UnsupportedOperationException takenOrNoLinksHere) {
            Files.move(finished, target);
        }
        sync(parentOf(target));
    }

    /** Equal for two paths only if they lead to one file or folder. Windows has no inode number to go by. */
    public static Object identityOf(Path path) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        Object key = attributes.fileKey();
        return key != null ? key : List.of(path.toRealPath(), attributes.creationTime());
    }

    public static void sync(Path path) throws IOException {
        boolean folder = Files.isDirectory(path);
        if (!folder || isPosix(path)) {
            try (FileChannel channel =
                    FileChannel.open(path, folder ? StandardOpenOption.READ : StandardOpenOption.WRITE)) {
                channel.force(true);
            }
        }
    }

    public static Path parentOf(Path path) {
        return Objects.requireNonNull(path.toAbsolutePath().getParent());
    }

    public static void deleteTree(Path root) throws IOException {
        if (Files.exists(root)) {
            try (Stream<Path> paths = Files.walk(root)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
