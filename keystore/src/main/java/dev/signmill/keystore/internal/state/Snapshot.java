package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import dev.signmill.keystore.internal.database.LiveTable;
import dev.signmill.keystore.internal.database.Table;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import java.nio.file.Files;
import java.util.function.BiFunction;

/** One moment of a store, which no later write changes: it holds its tables open. For one thread. */
public final class Snapshot implements RowReader, AutoCloseable {
    private final DatabaseFolder files;
    private final Unlocker unlocker;
    private final Connection connection;
    private boolean closed;

    Snapshot(StoreFolder folder, Unlocker unlocker, Keyring known) {
        this.unlocker = unlocker;
        files = folder.pin();
        try {
            connection = Connection.open(files, Mode.FOLLOW, unlocker, known);
        } catch (RuntimeException e) {
            files.close();
            throw e;
        }
    }

    public Header header() {
        return connection.header();
    }

    @Override
    public <T> T read(BiFunction<Database, Header, T> reader) {
        if (closed) {
            throw new IllegalStateException("the snapshot is closed");
        }
        return reader.apply(connection.database(), connection.header());
    }

    /**
     * Reads every block of every table, also those that no look-up would reach. A table that has gone since was merged
     * away by a writer if the store is whole without it, and otherwise is missing.
     */
    public void verifyTables() {
        boolean gone = false;
        for (LiveTable live : read((db, header) -> db.liveTables())) {
            try (Table table = new Table(files, live.name())) {
                table.verifyChecksums();
            } catch (StoreException e) {
                if (Files.exists(files.path().resolve(live.name()))) {
                    throw e;
                }
                gone = true;
            }
        }
        if (gone) {
            Connection now = Connection.open(files, Mode.FOLLOW, unlocker, header().keys());
            now.close();
            if (now.header().generation() < header().generation()) {
                throw Connection.lostWrites(files, now.header().generation(), header().generation());
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        connection.close();
        files.close();
    }
}
