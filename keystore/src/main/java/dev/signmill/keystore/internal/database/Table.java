package dev.signmill.keystore.internal.database;

import dev.signmill.keystore.internal.files.DatabaseFolder;
import java.util.Arrays;
import java.util.function.Predicate;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileReader;
import org.rocksdb.SstFileReaderIterator;

/** One table file, opened by itself. For one thread, and not to be used after {@link #close}. */
public final class Table implements AutoCloseable {
    private final DatabaseFolder files;
    private final Options options;
    private final SstFileReader reader;

    public Table(DatabaseFolder files, String name) {
        NativeLibrary.load();
        this.files = files;
        String path = Database.nativePath(files) + "/" + name;
        options = new Options();
        reader = new SstFileReader(options);
        try {
            reader.open(path);
        } catch (RocksDBException e) {
            close();
            throw Database.failure(files, "read", e);
        }
    }

    public void verifyChecksums() {
        try {
            reader.verifyChecksum();
        } catch (RocksDBException e) {
            throw Database.failure(files, "read", e);
        }
    }

    /** The number of rows and deletions. */
    public long entries() {
        try {
            return reader.getTableProperties().getNumEntries();
        } catch (RocksDBException e) {
            throw Database.failure(files, "read", e);
        }
    }

    /** Whether the block where this row is, or would be, passes its checksum. */
    public boolean isSoundAt(byte[] row) {
        return seek(row, rows -> true);
    }

    /** Whether this very row has a value in a block that passes its checksum. */
    public boolean holds(byte[] row) {
        return seek(row, rows -> rows.isValid() && Arrays.equals(rows.key(), row));
    }

    private boolean seek(byte[] row, Predicate<SstFileReaderIterator> test) {
        try (ReadOptions read = new ReadOptions();
                SstFileReaderIterator rows = reader.newIterator(read)) {
            rows.seek(row);
            rows.status();
            return test.test(rows);
        } catch (RocksDBException damaged) {
            return false;
        }
    }

    @Override
    public void close() {
        reader.close();
        options.close();
    }
}
