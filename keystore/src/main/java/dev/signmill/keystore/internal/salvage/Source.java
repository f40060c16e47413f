package dev.signmill.keystore.internal.salvage;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.database.Table;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.salvage.TableBytes.Entry;
import dev.signmill.keystore.internal.values.Failures;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One table of the damaged store, and how far it can be trusted. A damaged one is held in memory. */
final class Source implements AutoCloseable {
    private static final int SECTOR = 4096;

    private final @Nullable Table table;
    private final boolean sound;
    private final ByteBuffer bytes;
    private final List<Entry> found;

    /** All that looks like a key record in a damaged table, whatever became of its name, by its key's index prefix. */
    private final Map<ByteBuffer, List<byte[]>> records = new HashMap<>();

    Source(DatabaseFolder files, String name) {
        Table opened = null;
        boolean verified;
        try {
            opened = new Table(files, name);
            opened.verifyChecksums();
            verified = true;
        } catch (StoreException damaged) {
            verified = false;
        }
        table = opened;
        sound = verified;
        Path path = files.path().resolve(name);
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            bytes = sound ? file.getChannel().map(FileChannel.MapMode.READ_ONLY, 0, file.length()) : readAround(file);
        } catch (IOException e) {
            close();
            throw files.named(Failures.io("read " + path, e));
        }
        found = sound ? List.of() : TableBytes.ofDamaged(bytes);
        for (int at = 0; !sound && at < bytes.limit(); at++) {
            byte[] record = StoredKey.likelyRecordAt(bytes, at);
            if (record != null) {
                ByteBuffer prefix = ByteBuffer.wrap(Rows.indexPrefix(StoredKey.claimedPublicKey(record)));
                records.computeIfAbsent(prefix, any -> new ArrayList<>()).add(record);
            }
        }
    }

    /** A sector that the disk cannot read is left as zeros. */
    private static ByteBuffer readAround(RandomAccessFile file) throws IOException {
        byte[] all = new byte[Math.toIntExact(file.length())];
        for (int at = 0; at < all.length; at += SECTOR) {
            int end = Math.min(all.length, at + SECTOR);
            try {
                file.seek(at);
                file.readFully(all, at, end - at);
            } catch (IOException unreadable) {
                Arrays.fill(all, at, end, (byte) 0);
            }
        }
        return ByteBuffer.wrap(all);
    }

    /** In the order of their rows. */
    Iterator<Entry> entries() {
        return sound ? TableBytes.ofSound(bytes, Objects.requireNonNull(table).entries()) : found.iterator();
    }

    /** Whether what this table shows of the row, even if that is nothing, is what was written. */
    boolean vouchesFor(byte[] row) {
        return sound || (table != null && table.isSoundAt(row));
    }

    /** Whether the entry is as it was written. A garbled row can sort among sound ones, so its place proves nothing. */
    boolean confirms(Entry entry) {
        return sound || (table != null && entry.value() != null && table.holds(entry.row()));
    }

    /** The records in a damaged table that an index row may point to. */
    List<byte[]> recordsFor(byte[] indexRow) {
        return records.getOrDefault(ByteBuffer.wrap(Rows.prefixOfIndex(indexRow)), List.of());
    }

    @Override
    public void close() {
        if (table != null) {
            table.close();
        }
    }
}
