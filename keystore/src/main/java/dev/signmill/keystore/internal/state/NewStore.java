package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A store that is being filled out of sight, and appears whole or not at all. For one thread. */
public final class NewStore {
    private static final int ROWS_IN_A_WRITE = 32_768;

    private final Database database;
    private final List<Row> waiting = new ArrayList<>();
    private long keyCount;

    private NewStore(Database database) {
        this.database = database;
    }

    /** Makes a store with this header's keys, which stay the caller's. Returns the number of keys that were added. */
    public static long create(StoreFolder folder, Header header, Consumer<NewStore> fill) {
        long[] added = {0};
        folder.create(staging -> {
            Database database = new Database(staging, Mode.CREATE);
            try {
                NewStore store = new NewStore(database);
                fill.accept(store);
                Header last =
                        new Header(header.keys(), header.generation() + 1, header.revision(), store.keyCount, false);
                store.waiting.add(new Row(Rows.ofHeader(), last.seal()));
                store.flush();
                staging.acknowledge(last);
                added[0] = store.keyCount;
            } finally {
                database.close();
            }
        });
        return added[0];
    }

    /** Adds a key's sealed record, and its index row. */
    public void add(KeyInfo key, byte[] sealed) {
        waiting.add(new Row(Rows.ofKey(key.name()), sealed));
        waiting.add(new Row(Rows.ofIndex(key), Rows.EMPTY));
        keyCount++;
        if (waiting.size() >= ROWS_IN_A_WRITE) {
            flush();
        }
    }

    /** Whether the row was added before the last {@link #flush}. */
    public boolean hasFlushed(byte[] row) {
        return database.get(row) != null;
    }

    public void flush() {
        database.write(waiting, List.of());
        waiting.clear();
    }
}
