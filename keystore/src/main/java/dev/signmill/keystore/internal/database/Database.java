package dev.signmill.keystore.internal.database;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.values.Failures;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.HyperClockCache;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LiveFileMetaData;
import org.rocksdb.Logger;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Status;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * RocksDB, and nothing about keys. Any use after {@link #close} crashes the JVM: its holder must rule that out.
 *
 * <p>The write-ahead log is not used. Each write is flushed to a synced table file instead, which leaves no log tail whose
 * damage could pass for a crash, and gives secondaries only the manifest to follow.
 */
public final class Database {
    public enum Mode {
        CREATE,
        WRITE,
        /** Merges no tables by itself: a merge that meets a damaged one fails the write under way, such as a disable. */
        WRITE_BESIDE_DAMAGE,
        FOLLOW
    }

    /** Holds the indexes and filters too, so this and one write batch bound the native memory. */
    private static final long BLOCK_CACHE_BYTES = 128L << 20;

    /** RocksDB's default, by which the cache sizes its table. */
    private static final long BLOCK_BYTES = 4 << 10;

    /** Pinned, so that a RocksDB upgrade does not write tables that the release before cannot read. */
    private static final int TABLE_FORMAT = 6;

    private final Deque<AbstractNativeReference> owned = new ArrayDeque<>();
    private final DatabaseFolder folder;
    private final RocksDB db;

    public Database(DatabaseFolder folder, Mode mode) {
        NativeLibrary.load();
        this.folder = folder;
        String path = nativePath(folder);
        folder.requireEmptyLog();
        Manifest.requireNoEndlessRecord(folder);
        try {
            Options options = options()
                    .setCreateIfMissing(mode == Mode.CREATE)
                    .setDisableAutoCompactions(mode == Mode.WRITE_BESIDE_DAMAGE);
            // A secondary's own folder is only for its log, and so is never created.
            db = own(
                    mode == Mode.FOLLOW
                            ? RocksDB.openAsSecondary(options, path, path + "/unused")
                            : RocksDB.open(options, path));
        } catch (RocksDBException e) {
            close();
            throw failure("open", e);
        }
    }

    private Options options() {
        Logger silent = new Logger(InfoLogLevel.HEADER_LEVEL) {
            @Override
            protected void log(InfoLogLevel level, String message) {}
        };
        BlockBasedTableConfig tables = new BlockBasedTableConfig()
                .setFormatVersion(TABLE_FORMAT)
                .setBlockCache(own(new HyperClockCache(BLOCK_CACHE_BYTES, BLOCK_BYTES, 2, false)))
                .setFilterPolicy(own(new BloomFilter(10)))
                .setCacheIndexAndFilterBlocks(true);
        own(silent);
        return own(new Options())
                .setLogger(silent)
                .setTableFormatConfig(tables)
                .setCompressionType(CompressionType.NO_COMPRESSION)
                .setParanoidChecks(true)
                .setWalRecoveryMode(WALRecoveryMode.TolerateCorruptedTailRecords)
                .setMaxOpenFiles(-1)
                .setMaxFileOpeningThreads(1)
                .setStatsDumpPeriodSec(0)
                .setStatsPersistPeriodSec(0)
                .setAllowFAllocate(false)
                .setAvoidFlushDuringShutdown(true)
                .setMaxBgErrorResumeCount(0)
                .setTargetFileSizeBase(16L << 20)
                .setMaxBytesForLevelBase(64L << 20);
    }

    private <T extends AbstractNativeReference> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    public byte @Nullable [] get(byte[] row) {
        try {
            return db.get(row);
        } catch (RocksDBException e) {
            throw failure("read", e);
        }
    }

    /** Twice as fast as one by one. The binding gives null for a row that cannot be read too: ask {@link #get} for those. */
    public List<byte @Nullable []> getAllReadable(List<byte[]> rows) {
        try {
            return db.multiGetAsList(rows);
        } catch (RocksDBException someUnreadable) {
            return Collections.nCopies(rows.size(), null);
        }
    }

    /** Up to {@code limit} rows with the prefix, in order, starting at {@code from}. */
    public List<Row> page(byte[] prefix, byte[] from, int limit) {
        List<Row> rows = new ArrayList<>();
        try (RocksIterator iterator = db.newIterator()) {
            for (iterator.seek(from); iterator.isValid() && rows.size() < limit; iterator.next()) {
                byte[] key = iterator.key();
                if (key.length < prefix.length || !Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length)) {
                    break;
                }
                rows.add(new Row(key, iterator.value()));
            }
            iterator.status();
        } catch (RocksDBException e) {
            throw failure("read", e);
        }
        return rows;
    }

    /** All or nothing, and on disk when it returns. */
    public void write(List<Row> puts, List<byte[]> deletes) {
        try (WriteBatch batch = new WriteBatch();
                WriteOptions write = new WriteOptions();
                FlushOptions flush = new FlushOptions()) {
            for (Row row : puts) {
                batch.put(row.key(), row.value());
            }
            for (byte[] row : deletes) {
                batch.delete(row);
            }
            db.write(write.setDisableWAL(true), batch);
            db.flush(flush.setWaitForFlush(true));
        } catch (RocksDBException e) {
            throw failure("write to", e);
        }
    }

    /** Rewrites every table that may hold an old value of the row, or of any row if null. */
    public void purge(byte @Nullable [] row) {
        try (CompactRangeOptions options = new CompactRangeOptions()) {
            options.setBottommostLevelCompaction(CompactRangeOptions.BottommostLevelCompaction.kForce);
            db.compactRange(db.getDefaultColumnFamily(), row, row, options);
        } catch (RocksDBException e) {
            throw failure("purge", e);
        }
    }

    /** Newest first: of the tables that hold a row, the first has its present value. */
    public List<LiveTable> liveTables() {
        return db.getLiveFilesMetaData().stream()
                .sorted(Comparator.comparingInt(LiveFileMetaData::level)
                        .thenComparingLong(table -> -table.largestSeqno()))
                .map(table -> new LiveTable(table.fileName().replace("/", ""), table.smallestKey(), table.largestKey()))
                .toList();
    }

    public void catchUp() {
        folder.requireEmptyLog();
        try {
            db.tryCatchUpWithPrimary();
        } catch (RocksDBException e) {
            throw failure("follow", e);
        }
    }

    /** Nothing is left to write by now, so there is no error to report. */
    public void close() {
        while (!owned.isEmpty()) {
            owned.pop().close();
        }
    }

    /** RocksDB's Java binding garbles what lies outside Unicode's basic plane. On Linux the path never holds any. */
    static String nativePath(DatabaseFolder folder) {
        String path = folder.path().toString();
        if (path.codePoints().anyMatch(Character::isSupplementaryCodePoint)) {
            throw Failures.of(
                    Reason.IO,
                    "cannot open " + folder.describe()
                            + ": on this system its path must hold no emoji or the like; rename the folder");
        }
        return path;
    }

    private StoreException failure(String action, RocksDBException e) {
        return failure(folder, action, e);
    }

    static StoreException failure(DatabaseFolder folder, String action, RocksDBException e) {
        Status status = e.getStatus();
        boolean io = status != null && status.getCode() == Status.Code.IOError;
        return folder.named(
                io && !String.valueOf(e.getMessage()).contains("No such file")
                        ? Failures.io(action + " " + folder.describe(), e)
                        : Failures.damaged(folder.describe() + " is damaged (" + e.getMessage() + ")", e));
    }
}
