package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A database together with its header. Readers hold the read lock; committing, catching up and closing hold the write
 * lock. So a reader sees only durable rows, with the keys that open them, and never a closed database. Thread-safe.
 */
public final class OpenStore implements RowReader, AutoCloseable {
    private final StoreFolder folder;

    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private volatile KeyWrapper wrapper;
    private volatile Header header;
    private volatile long revision;
    private Mode mode;
    private Mode writeMode = Mode.WRITE;
    private String databaseId;
    private long lastAcknowledged;

    /** Null after a failure, until it is opened again. */
    private @Nullable Database database;

    private boolean closed;

    private OpenStore(StoreFolder folder, KeyWrapper wrapper, Mode mode, String databaseId, Connection connection) {
        this.databaseId = databaseId;
        this.folder = folder;
        this.wrapper = wrapper;
        this.mode = mode;
        database = connection.database();
        header = connection.header();
    }

    /** A secondary that is at least as new as the head file, and stays as it is until told to catch up. */
    public static OpenStore follow(StoreFolder folder, KeyWrapper wrapper, @Nullable Keyring known) {
        folder.requireStore();
        return new OpenStore(
                folder,
                wrapper,
                Mode.FOLLOW,
                folder.databaseId(),
                Connection.open(folder, Mode.FOLLOW, wrapper, known));
    }

    /** A view of the present state that no later write changes, for long scans. */
    public Snapshot snapshot() {
        folder.requireStore();
        return read((db, current) -> new Snapshot(Connection.open(folder, Mode.FOLLOW, wrapper, current.keys())));
    }

    /**
     * The header, once the database is open to write; the caller holds the folder's lock. It is always followed first,
     * also after a failure, because a writer deletes the tables that a damaged manifest lacks.
     */
    public Header writable() {
        exclusively(() -> {
            connected();
            if (mode != writeMode) {
                reopen(writeMode);
                if (folder.acknowledgedGeneration().orElse(-1) != header.generation()) {
                    folder.acknowledge(header);
                }
            }
        });
        return header;
    }

    /** Changes whenever a key that was read before may have changed or gone. */
    public long revision() {
        return revision;
    }

    public Header header() {
        return header;
    }

    public KeyWrapper wrapper() {
        return wrapper;
    }

    public void useWrapper(KeyWrapper next) {
        wrapper = next;
    }

    @Override
    public <T> T read(BiFunction<Database, Header, T> reader) {
        while (true) {
            lock.readLock().lock();
            try {
                requireOpen();
                if (database != null) {
                    return reader.apply(database, header);
                }
            } finally {
                lock.readLock().unlock();
            }
            exclusively(this::connected);
        }
    }

    /** Writes the rows with the next header, after {@link #writable}. After a failure they are all there or all absent. */
    public void commit(Header changed, List<Row> puts, List<byte[]> deletes) {
        Header next = changed.next();
        List<Row> rows = new ArrayList<>(puts);
        rows.add(new Row(Rows.ofHeader(), next.seal()));
        exclusively(() -> {
            try {
                connected().write(rows, deletes);
                adopt(next);
                folder.acknowledge(next);
            } catch (StoreException e) {
                // Closing drops the rows that did not reach the disk, so that nothing can read them.
                disconnectAfter(e);
                throw e;
            }
        });
    }

    /** See {@link Database#purge}; after {@link #writable}. Reads go on meanwhile. */
    public void purge(byte @Nullable [] row) {
        try {
            read((db, current) -> {
                db.purge(row);
                return current;
            });
        } catch (StoreException e) {
            exclusively(() -> disconnectAfter(e));
            throw e;
        }
    }

    /** Brings a secondary up to date, also with a commit that was never acknowledged, or a store put in this one's place. */
    void catchUp() {
        folder.requireStore();
        long acknowledged = folder.acknowledgedGeneration().orElse(0);
        String id = folder.databaseId();
        exclusively(() -> {
            if (!id.equals(databaseId) || acknowledged < lastAcknowledged) {
                disconnect();
            }
            try {
                connected().catchUp();
                adopt(Connection.readHeader(folder, connected(), wrapper, header.keys()));
            } catch (RuntimeException e) {
                disconnect();
                if (!Connection.mayPass(e)) {
                    throw e;
                }
            }
            if (database == null || header.generation() < acknowledged) {
                reopen(Mode.FOLLOW);
            }
            databaseId = id;
            lastAcknowledged = acknowledged;
        });
    }

    private Database connected() {
        if (database == null) {
            reopen(Mode.FOLLOW);
        }
        return Objects.requireNonNull(database);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the write lock.
    private void reopen(Mode as) {
        disconnect();
        Connection connection = Connection.open(folder, as, wrapper, header.keys());
        database = connection.database();
        mode = as;
        adopt(connection.header());
        // It may be another history, whose revisions only look like this one's.
        revision++;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the write lock.
    private void adopt(Header next) {
        Header old = header;
        header = next;
        revision += next.revision() == old.revision() ? 0 : 1;
        old.keys().wipeExcept(next.keys());
    }

    private void disconnectAfter(StoreException failure) {
        if (failure.reason() == StoreException.Reason.DAMAGED) {
            writeMode = Mode.WRITE_BESIDE_DAMAGE;
        }
        disconnect();
    }

    private void disconnect() {
        if (database != null) {
            database.close();
            database = null;
        }
    }

    private void exclusively(Runnable action) {
        lock.writeLock().lock();
        try {
            requireOpen();
            action.run();
        } finally {
            lock.writeLock().unlock();
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the store is closed");
        }
    }

    @Override
    public void close() {
        lock.writeLock().lock();
        try {
            closed = true;
            disconnect();
            header.keys().wipeExcept(null);
        } finally {
            lock.writeLock().unlock();
        }
    }
}
