package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.files.ExclusiveFile;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.values.Failures;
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
 *
 * <p>A signer follows whichever folder has the store's name. A writer stays with the one that it locked.
 */
public final class OpenStore implements RowReader, AutoCloseable {
    private final StoreFolder folder;
    private final @Nullable ExclusiveFile writerLock;
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private volatile DatabaseFolder files;
    private volatile Unlocker unlocker;
    private volatile Header header;
    private volatile long revision;
    private Mode mode = Mode.FOLLOW;
    private Mode writeMode = Mode.WRITE;
    private final History history;

    /** Null after a failure, until it is opened again. */
    private @Nullable Database database;

    private boolean closed;

    private OpenStore(StoreFolder folder, boolean toWrite, KeyWrapper wrapper, @Nullable Keyring known) {
        this.folder = folder;
        unlocker = new Unlocker(wrapper);
        files = folder.pin();
        ExclusiveFile taken = null;
        try {
            if (toWrite) {
                taken = folder.lockForWriting();
                files.requireInPlace();
            }
            writerLock = taken;
            history = new History(files);
            Connection connection = connect(Mode.FOLLOW, known);
            database = connection.database();
            header = connection.header();
        } catch (RuntimeException | Error e) {
            release(taken);
            throw e;
        }
    }

    /** A secondary that is at least as new as the head file, and stays as it is until told to catch up. */
    public static OpenStore follow(StoreFolder folder, KeyWrapper wrapper, @Nullable Keyring known) {
        return new OpenStore(folder, false, wrapper, known);
    }

    /** Takes the writer's lock, and holds it until closed. */
    public static OpenStore lock(StoreFolder folder, KeyWrapper wrapper, @Nullable Keyring known) {
        return new OpenStore(folder, true, wrapper, known);
    }

    boolean isWriter() {
        return writerLock != null;
    }

    /** Whether the store's name still leads to the folder that is open. */
    public boolean isInPlace() {
        return files.isInPlace();
    }

    /** A view of the present state that no later write changes, for long scans. */
    public Snapshot snapshot() {
        if (isWriter()) {
            files.requireInPlace();
        }
        return read((db, current) -> new Snapshot(folder, unlocker, current.keys()));
    }

    /**
     * The header, once a writer's database is open to write. It is always followed first, also after a failure, because a
     * writer deletes the tables that a damaged manifest lacks.
     */
    public Header writable() {
        exclusively(() -> {
            files.requireInPlace();
            connected();
            if (mode != writeMode) {
                reopen(writeMode);
                if (files.acknowledgedGeneration().orElse(-1) != header.generation()) {
                    files.acknowledge(header);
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
        return unlocker.wrapper();
    }

    public void useWrapper(KeyWrapper next) {
        unlocker = new Unlocker(next);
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

    /**
     * Writes the rows with the next header, after {@link #writable}. After a failure they are all there or all absent. If
     * the folder is moved meanwhile, they go with it, and that is a failure too: the store of this name lacks them.
     */
    public void commit(Header changed, List<Row> puts, List<byte[]> deletes) {
        Header next = changed.next();
        List<Row> rows = new ArrayList<>(puts);
        rows.add(new Row(Rows.ofHeader(), next.seal()));
        exclusively(() -> {
            try {
                write(rows, deletes);
                adopt(next);
                files.acknowledge(next);
            } catch (StoreException e) {
                // Closing drops the rows that did not reach the disk, so that nothing can read them.
                disconnectAfter(e);
                throw e;
            }
            files.requireInPlace();
        });
    }

    /** A merge that RocksDB began by itself fails the write under way, if it meets damage or a full disk. */
    private void write(List<Row> rows, List<byte[]> deletes) {
        try {
            connected().write(rows, deletes);
        } catch (StoreException e) {
            disconnectAfter(e);
            connect(Mode.FOLLOW, header.keys()).close();
            Connection unmerged = connect(Mode.WRITE_BESIDE_DAMAGE, header.keys());
            unmerged.header().keys().wipeExcept(null);
            database = unmerged.database();
            mode = Mode.WRITE_BESIDE_DAMAGE;
            // If the first try reached the disk after all, this changes nothing.
            database.write(rows, deletes);
        }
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

    /** Makes every signer, here or in another process, read each key afresh. Returns whether the others could be told. */
    public boolean alertSigners() {
        exclusively(this::revise);
        return files.alertSigners();
    }

    /**
     * Brings a secondary up to date, also with a commit that was never acknowledged, or a store put in this one's place. A
     * writer is always up to date, unless it has lost its place.
     */
    void catchUp() {
        if (isWriter()) {
            files.requireInPlace();
            return;
        }
        exclusively(() -> {
            if (!files.isInPlace()) {
                DatabaseFolder next = folder.pin();
                forget();
                files.close();
                files = next;
            }
            if (!history.continuesIn(files)) {
                forget();
            }
            try {
                connected().catchUp();
                adopt(Connection.readHeader(files, connected(), unlocker, header.keys()));
            } catch (RuntimeException e) {
                disconnect();
                if (!Connection.mayPass(e)) {
                    throw e;
                }
            }
            if (database == null || header.generation() < history.acknowledged()) {
                reopen(Mode.FOLLOW);
            }
            history.keepOnly(connected().liveTables());
        });
    }

    private void forget() {
        disconnect();
        revise();
    }

    private Database connected() {
        if (database == null) {
            reopen(Mode.FOLLOW);
        }
        return Objects.requireNonNull(database);
    }

    /** Where no writer can open the store, no key can be disabled; so signers must not go on from what they hold. */
    private Connection connect(Mode as, @Nullable Keyring known) {
        try {
            return Connection.open(files, as, unlocker, known);
        } catch (StoreException e) {
            if (isWriter() && as == Mode.FOLLOW && Connection.mayPass(e)) {
                revise();
                if (files.alertSigners() && e.reason() == Reason.DAMAGED) {
                    throw Failures.after("no key signs, nor can any be changed", e);
                }
            }
            throw e;
        }
    }

    private void reopen(Mode as) {
        disconnect();
        Connection connection = connect(as, header.keys());
        database = connection.database();
        mode = as;
        if (isWriter() && connection.header().generation() == header.generation()) {
            // The same state, whose keys a change under way is using.
            connection.header().keys().wipeExcept(null);
        } else {
            adopt(connection.header());
            // It may be another history, whose revisions only look like this one's.
            revise();
        }
    }

    private void adopt(Header next) {
        Header old = header;
        header = next;
        if (next.revision() != old.revision()) {
            revise();
        }
        old.keys().wipeExcept(next.keys());
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the write lock.
    private void revise() {
        revision++;
    }

    private void disconnectAfter(StoreException failure) {
        if (failure.reason() == Reason.DAMAGED) {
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
            if (!closed) {
                closed = true;
                disconnect();
                header.keys().wipeExcept(null);
                release(writerLock);
            }
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** After the database, so that the next writer finds RocksDB's own lock free. */
    private void release(@Nullable ExclusiveFile taken) {
        files.close();
        if (taken != null) {
            taken.close();
        }
    }
}
