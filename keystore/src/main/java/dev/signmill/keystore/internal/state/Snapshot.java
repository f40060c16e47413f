package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.records.Header;
import java.util.function.BiFunction;

/** One moment of a store, which no later write changes. For one thread. */
public final class Snapshot implements RowReader, AutoCloseable {
    private final Connection connection;
    private boolean closed;

    Snapshot(Connection connection) {
        this.connection = connection;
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

    @Override
    public void close() {
        closed = true;
        connection.database().close();
        connection.header().keys().wipeExcept(null);
    }
}
