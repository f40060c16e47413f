package dev.signmill.server.internal.accounts;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyStore;
import dev.signmill.server.internal.threads.Threads;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * The Ethereum addresses of the stored keys. The store's format has no place for them, so they are computed in the
 * background at the start, and can be looked up as they come. The keys are read again only when an address is missed and
 * the store has changed. Thread-safe.
 */
public final class AddressIndex implements AutoCloseable {
    private final KeyStore store;
    private final AddressTable table = new AddressTable();
    private final ExecutorService thread = Threads.pool("signmill-address-index", 1);
    private volatile boolean closed;

    // Under the monitor: the newest scan, whether it still waits for the one before, and the store that it began with.
    private @Nullable CompletableFuture<Void> scan;
    private boolean waiting;
    private long version;

    public AddressIndex(KeyStore store) {
        this.store = store;
    }

    /** Names that may have this address, or once had it. */
    List<String> candidates(EthereumAddress address) {
        return table.candidates(address.toBytes());
    }

    /** Done when every key that is stored now is in the index. It may block on the disk. */
    public CompletableFuture<Void> catchUp() {
        long now = store.version();
        synchronized (this) {
            if (scan == null || scan.isCompletedExceptionally() || (!waiting && version != now)) {
                waiting = true;
                scan = CompletableFuture.runAsync(this::readKeys, thread);
            }
            return scan;
        }
    }

    private void readKeys() {
        synchronized (this) {
            waiting = false;
            version = store.version();
        }
        store.list("").takeWhile(key -> !closed).forEach(this::add);
    }

    private void add(KeyInfo key) {
        byte[] publicKey = key.publicKeyBytes();
        if (!table.has(key.name(), publicKey)) {
            table.add(key.name(), publicKey, EthereumAddress.of(key.publicKey()).toBytes());
        }
    }

    @Override
    public void close() {
        closed = true;
        thread.shutdown();
    }
}
