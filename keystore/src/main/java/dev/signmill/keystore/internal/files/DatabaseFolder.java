package dev.signmill.keystore.internal.files;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.values.Failures;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.zip.CRC32;

/**
 * The files of one database, wherever they are moved. The head file holds the last generation that was acknowledged:
 * RocksDB takes some damage to its manifest for a torn write and quietly goes back in time, which the head file exposes.
 * Close this only after every database that was opened on it.
 */
public final class DatabaseFolder implements AutoCloseable {
    static final String HEAD = "HEAD";

    private static final String IDENTITY = "IDENTITY";
    private static final int HEAD_SIZE = Keyring.IDENTITY_SIZE + Long.BYTES + Integer.BYTES;

    private final Pin pin;
    private final String description;

    DatabaseFolder(Pin pin, String description) {
        this.pin = pin;
        this.description = description;
    }

    public Path path() {
        return pin.path();
    }

    public String describe() {
        return description;
    }

    /** The failure, with these files under the names that users know. */
    public StoreException named(StoreException failure) {
        return pin.named(failure);
    }

    public boolean isInPlace() {
        return pin.isInPlace();
    }

    public void requireInPlace() {
        if (!isInPlace()) {
            throw Failures.of(
                    Reason.IO,
                    description + " was moved or replaced while open to write; open the one you mean, and try again");
        }
    }

    /** Empty if the file has been removed, which is how an operator accepts the database as it is. */
    public OptionalLong acknowledgedGeneration() {
        Path head = path().resolve(HEAD);
        byte[] bytes;
        // Not a channel, which an interrupt of the calling thread would close.
        try (InputStream in = new FileInputStream(head.toFile())) {
            bytes = in.readNBytes(HEAD_SIZE + 1);
        } catch (IOException e) {
            if (e instanceof FileNotFoundException && Files.notExists(head)) {
                return OptionalLong.empty();
            }
            throw named(Failures.io("read " + head, e));
        }
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < HEAD_SIZE || in.getInt(HEAD_SIZE - Integer.BYTES) != checksum(bytes)) {
            throw named(Failures.of(
                    Reason.DAMAGED, head + " fails its checksum; it holds no key, so remove it and check the store"));
        }
        Keyring.requireReadable(bytes, description);
        return OptionalLong.of(in.getLong(Keyring.IDENTITY_SIZE));
    }

    public void acknowledge(Header header) {
        ByteBuffer out =
                ByteBuffer.allocate(HEAD_SIZE).put(header.keys().identity()).putLong(header.generation());
        out.putInt(checksum(out.array()));
        Path partial = path().resolve(HEAD + ".partial");
        // An interrupt would close the channels below, and fail a commit that is already durable.
        boolean interrupted = Thread.interrupted();
        try {
            // What a killed writer left is never written to: it may be a link.
            if (!Files.isDirectory(partial, LinkOption.NOFOLLOW_LINKS)) {
                Files.deleteIfExists(partial);
            }
            SafeFiles.publish(Files.write(partial, out.array(), StandardOpenOption.CREATE_NEW), path().resolve(HEAD));
        } catch (IOException e) {
            throw named(Failures.io("write to " + description, e));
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

    /** Nothing is ever written to the write-ahead log, and RocksDB can spin for ever on junk in it. */
    public void requireEmptyLog() {
        for (String name : names()) {
            Path file = path().resolve(name);
            if (name.matches("[0-9]+\\.log") && file.toFile().length() > 0) {
                throw named(Failures.of(
                        Reason.DAMAGED, file + " should be empty; it holds no key, so remove it and check the store"));
            }
        }
    }

    /** The names of the table files, live or not. */
    public List<String> tables() {
        return names().stream().filter(DatabaseFolder::isTable).toList();
    }

    public static boolean isTable(String name) {
        return name.endsWith(".sst");
    }

    private List<String> names() {
        String[] names = path().toFile().list();
        if (names == null) {
            throw Failures.of(Reason.IO, "cannot list the files of " + description + "; check their permissions");
        }
        return List.of(names);
    }

    /**
     * A mark for each file that a writer never replaces, by name. If one changes, the files have been copied over or
     * {@linkplain #alertSigners signers were alerted}, and what was read from them is not to be trusted.
     */
    public Map<String, Object> marks() {
        Map<String, Object> marks = new HashMap<>();
        for (String name : names()) {
            try {
                Path file = path().resolve(name);
                if (name.startsWith("MANIFEST-")) {
                    marks.put(name, SafeFiles.identityOf(file));
                } else if (isTable(name) || name.equals(IDENTITY)) {
                    marks.put(name, List.of(SafeFiles.identityOf(file), Files.getLastModifiedTime(file)));
                }
            } catch (IOException removedMeanwhile) {
                marks.remove(name);
            }
        }
        return marks;
    }

    /**
     * Makes running signers drop all that they hold and read the files afresh, without a commit and without changing a
     * byte. Returns whether that could be done.
     */
    public boolean alertSigners() {
        Path file = path().resolve(IDENTITY);
        try {
            Files.setLastModifiedTime(
                    file,
                    FileTime.from(Files.getLastModifiedTime(file).toInstant().plusSeconds(2)));
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        pin.close();
    }
}
