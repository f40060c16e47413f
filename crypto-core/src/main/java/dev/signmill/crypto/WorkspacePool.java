package dev.signmill.crypto;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;

/**
 * Keeps up to two workspaces a processor, of at most about 2 MiB each. It never waits: a thread that finds none makes
 * one. A thread looks in its own slot first, so a busy worker keeps its scratch in its own cache.
 */
final class WorkspacePool {
    private final AtomicReferenceArray<Workspace> idle =
            new AtomicReferenceArray<>(Math.max(8, 2 * Runtime.getRuntime().availableProcessors()));

    private final Supplier<Workspace> factory;

    WorkspacePool(Supplier<Workspace> factory) {
        this.factory = factory;
    }

    Workspace take() {
        for (int i = 0; i < idle.length(); i++) {
            int slot = slot(i);
            Workspace found = idle.get(slot);
            if (found != null && idle.compareAndSet(slot, found, null)) {
                return found;
            }
        }
        return factory.get();
    }

    void give(Workspace workspace) {
        for (int i = 0; i < idle.length(); i++) {
            if (idle.compareAndSet(slot(i), null, workspace)) {
                return;
            }
        }
    }

    @SuppressWarnings("deprecation") // Its successor, threadId, is not in Java 17.
    private int slot(int probe) {
        return (int) ((Thread.currentThread().getId() + probe) % idle.length());
    }
}
