package dev.signmill.keystore.internal.backup;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.state.RowReader;
import dev.signmill.keystore.internal.state.Snapshot;
import dev.signmill.keystore.internal.values.Failures;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.zip.CRC32;

/** Writes a backup: the store's header, then its records in sealed chunks. See docs/reference/store-format.md. */
public final class BackupWriter {
    /** A header or a chunk of 1,024 records with the longest names stays below this. */
    static final int MAX_BLOCK = 1 << 20;

    private BackupWriter() {}

    /** Ties a chunk to its place, and to the header's tag, which differs in every backup. */
    public static byte[] context(Keyring keys, byte[] header, long chunk) {
        byte[] place = ByteBuffer.allocate(24)
                .put(Arrays.copyOfRange(header, header.length - 16, header.length))
                .putLong(chunk)
                .array();
        return Keyring.context(keys.identity(), 'b', place);
    }

    static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    /** Writes only to a file that it has just created, under a name of its own, and replaces nothing. */
    public static long write(Snapshot snapshot, Path file, LongConsumer onProgress) {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw taken(file);
        }
        Path partial =
                file.resolveSibling("signmill-backup-" + HexFormat.of().formatHex(Secrets.randomBytes(8)) + ".partial");
        Set<StandardOpenOption> anew = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            FileChannel out = FileChannel.open(partial, anew, SafeFiles.withMode(partial, "rw-------"));
            try {
                long count;
                try (out) {
                    count = copy(snapshot, new DataOutputStream(Channels.newOutputStream(out)), onProgress);
                    out.force(true);
                }
                SafeFiles.publishNew(partial, file);
                return count;
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (FileAlreadyExistsException e) {
            throw taken(file);
        } catch (NoSuchFileException e) {
            throw Failures.io(
                    "write the backup " + file,
                    new NoSuchFileException(SafeFiles.parentOf(file).toString()));
        } catch (IOException e) {
            throw Failures.io("write the backup " + file, e);
        }
    }

    private static StoreException taken(Path file) {
        return Failures.of(Reason.ALREADY_EXISTS, file + " is there already; give the backup a new name");
    }

    private static long copy(Snapshot snapshot, DataOutputStream out, LongConsumer onProgress) throws IOException {
        Keyring keys = snapshot.header().keys();
        byte[] header = snapshot.header().seal();
        out.write(keys.identity());
        writeBlock(out, header);
        out.writeInt(checksum(header));

        long count = 0;
        long chunk = 0;
        Iterator<List<Row>> pages = snapshot.pages(Rows.allKeys(), RowReader.PAGE, BackupWriter::authenticated)
                .iterator();
        while (pages.hasNext()) {
            List<Row> rows = pages.next();
            writeBlock(out, keys.current().seal(context(keys, header, chunk++), Rows.EMPTY, packed(rows)));
            count += rows.size();
            onProgress.accept(count);
        }
        if (count != snapshot.header().keyCount()) {
            throw Failures.damaged("the store has " + count + " keys, and should have "
                    + snapshot.header().keyCount());
        }
        return count;
    }

    private static Row authenticated(Row row, Header header) {
        StoredKey.openInfo(Rows.nameOfKey(row.key()), row.value(), header.keys());
        return row;
    }

    private static byte[] packed(List<Row> rows) {
        ByteBuffer out = ByteBuffer.allocate(rows.stream()
                .mapToInt(row -> row.key().length + row.value().length + 1)
                .sum());
        for (Row row : rows) {
            out.put((byte) (row.key().length - 1)).put(row.key(), 1, row.key().length - 1);
            out.put((byte) row.value().length).put(row.value());
        }
        return out.array();
    }

    private static void writeBlock(DataOutputStream out, byte[] block) throws IOException {
        out.write(ByteBuffer.allocate(Integer.BYTES + block.length)
                .putInt(block.length)
                .put(block)
                .array());
    }
}
