package dev.signmill.keystore.internal.files;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.values.Failures;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * A store's files. The head file holds the last generation that was acknowledged: RocksDB takes some damage to its
 * manifest for a torn write and quietly goes back in time, which the head file exposes.
 */
public record StoreFolder(Path root, Path database) {
    private static final String DATABASE = "db";
    private static final String STAGING = "db.partial";
    private static final String LOCK = "writer.lock";
    private static final int HEAD_SIZE = Keyring.IDENTITY_SIZE + Long.BYTES + Integer.BYTES;

    public StoreFolder(Path root) {
        this(root, root.resolve(DATABASE));
    }

    public String describe() {
        return "the store in " + root;
    }

    public boolean holdsStore() {
        return Files.exists(head()) || Files.exists(database.resolve("CURRENT"));
    }

    public void requireStore() {
        if (Files.isDirectory(root) && !Files.isExecutable(root)) {
            throw Failures.of(Reason.IO, "cannot read " + root + ": it is for its owner only");
        }
        if (!holdsStore()) {
            throw Failures.of(Reason.NO_STORE, "there is no store in " + root + "; check the path, or create one");
        }
    }

    public ExclusiveFile lockForWriting() {
        try {
            return ExclusiveFile.lock(
                    root.resolve(LOCK),
                    describe() + " is locked by another writer; try again when that is done (signing needs no lock)");
        } catch (IOException e) {
            throw Failures.io("lock " + describe(), e);
        }
    }

    /** Fills a new store out of sight and then renames it into place. It clears what an earlier, killed attempt left. */
    public void create(Consumer<StoreFolder> fill) {
        Path staging = root.resolve(STAGING);
        try {
            requireVacant();
            SafeFiles.createPrivateFolders(root);
            if (SafeFiles.isPosix(root)) {
                Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
            }
            ExclusiveFile lock = lockForWriting();
            try (lock) {
                requireVacant();
                SafeFiles.deleteTree(staging);
                SafeFiles.createPrivateFolders(staging);
                try {
                    fill.accept(new StoreFolder(root, staging));
                    SafeFiles.publish(staging, database);
                } finally {
                    SafeFiles.deleteTree(staging);
                }
            }
        } catch (IOException e) {
            throw Failures.io("create a store in " + root, e);
        }
    }

    public void requireVacant() {
        if (holdsStore()) {
            throw Failures.of(Reason.ALREADY_EXISTS, "there is already a store in " + root + "; choose another folder");
        }
        if (Files.exists(root) && !holdsOnly(Set.of(STAGING, LOCK, "lost+found"))) {
            throw Failures.of(Reason.ALREADY_EXISTS, root + " is not an empty folder; choose a new or empty one");
        }
    }

    private boolean holdsOnly(Set<String> names) {
        if (!Files.isDirectory(root)) {
            return false;
        }
        try (Stream<Path> entries = Files.list(root)) {
            return entries.allMatch(entry -> names.contains(entry.getFileName().toString()));
        } catch (IOException e) {
            throw Failures.io("read " + root, e);
        }
    }

    public Path head() {
        return database.resolve("HEAD");
    }

    /** Empty if the file has been removed, which is how an operator accepts the database as it is. */
    public OptionalLong acknowledgedGeneration() {
        byte[] bytes;
        // Not a channel, which an interrupt of the calling thread would close.
        try (InputStream in = new FileInputStream(head().toFile())) {
            bytes = in.readNBytes(HEAD_SIZE + 1);
        } catch (FileNotFoundException e) {
            if (Files.notExists(head())) {
                return OptionalLong.empty();
            }
            throw Failures.io("read " + head(), e);
        } catch (IOException e) {
            throw Failures.io("read " + head(), e);
        }
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < HEAD_SIZE || in.getInt(HEAD_SIZE - Integer.BYTES) != checksum(bytes)) {
            throw Failures.of(
                    Reason.DAMAGED, head() + " fails its checksum; it holds no key, so remove it and check the store");
        }
        Keyring.requireReadable(bytes, describe());
        return OptionalLong.of(in.getLong(Keyring.IDENTITY_SIZE));
    }

    /** RocksDB's own random id, which differs in a restored store; empty if it cannot be read. */
    public String databaseId() {
        try (InputStream in = new FileInputStream(database.resolve("IDENTITY").toFile())) {
            return new String(in.readNBytes(64), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    public void acknowledge(Header header) {
        ByteBuffer out =
                ByteBuffer.allocate(HEAD_SIZE).put(header.keys().identity()).putLong(header.generation());
        out.putInt(checksum(out.array()));
        Path partial = database.resolve("HEAD.partial");
        // An interrupt would close the channels below, and fail a commit that is already durable.
        boolean interrupted = Thread.interrupted();
        try {
            SafeFiles.publish(Files.write(partial, out.array()), head());
        } catch (IOException e) {
            throw Failures.io("write to " + describe(), e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static int checksum(byte[] head) {
        CRC32 crc = new CRC32();
        crc.update(head, 0, HEAD_SIZE - Integer.BYTES);
        return (int) crc.getValue();
    }
}
