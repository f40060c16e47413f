package dev.signmill.pipeline;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each job its key: at once from the cache, or else in bulk on a courier, so that no caller waits for the disk. */
final class KeyResolver {
    private final @Nullable Supplier<KeyStore> opener;
    private final Dispatcher dispatcher;
    private final Queue<Job> misses = new ConcurrentLinkedQueue<>();
    private final List<Actor> loaders;
    private volatile @Nullable KeyStore store;
    private volatile boolean stopped;

    /** Opening takes half a second, or asks a KMS: after a failure, requests fail at once for a second. */
    private @Nullable Refusal openFailure;

    private long failedAt;

    KeyResolver(@Nullable Supplier<KeyStore> opener, Dispatcher dispatcher) {
        this.opener = opener;
        this.dispatcher = dispatcher;
        loaders = Stream.generate(() -> new Actor(dispatcher.couriers, this::loadAll))
                .limit(dispatcher.workers.count())
                .toList();
    }

    void resolve(Job job) {
        KeyRef ref = job.request.key();
        if (ref != null) {
            if (opener == null) {
                throw new Refusal(ErrorCode.UNKNOWN_KEY, "this pipeline has no key store, so it takes no key names");
            }
            KeyStore open = store;
            Optional<KeyLease> cached = open == null ? Optional.empty() : open.leaseIfCached(ref);
            dispatcher.meters.lookedUp(cached.isPresent());
            if (cached.isEmpty()) {
                load(job);
                return;
            }
            job.lease = cached.get();
        }
        dispatcher.workers.submit(job);
    }

    /** Lock-free. */
    void load(Job job) {
        misses.add(job);
        if (stopped) {
            stop();
        } else {
            loaders.get(ThreadLocalRandom.current().nextInt(loaders.size())).signal();
        }
    }

    /** Fails what is still waiting. */
    void stop() {
        stopped = true;
        for (Job job = misses.poll(); job != null; job = misses.poll()) {
            dispatcher.abandon(job);
        }
    }

    private void loadAll() {
        List<Job> jobs = new ArrayList<>();
        while (!misses.isEmpty()) {
            jobs.clear();
            try {
                KeyStore open = opened();
                take(jobs);
                List<KeyLease> leases = open.leaseAll(jobs.stream()
                        .map(job -> Objects.requireNonNull(job.request.key()))
                        .toList());
                for (int i = 0; i < jobs.size(); i++) {
                    jobs.get(i).lease = leases.get(i);
                }
            } catch (RuntimeException | Error e) {
                if (jobs.isEmpty()) {
                    take(jobs);
                }
                jobs.forEach(job -> dispatcher.finish(job, dispatcher.failure(job, e)));
                continue;
            }
            dispatcher.workers.submit(jobs);
        }
    }

    private void take(List<Job> jobs) {
        for (Job job = misses.poll(); job != null; job = jobs.size() < Engine.batchSize() ? misses.poll() : null) {
            if (!dispatcher.skip(job)) {
                jobs.add(job);
            }
        }
    }

    private synchronized KeyStore opened() {
        if (store == null && openFailure != null && System.nanoTime() - failedAt < TimeUnit.SECONDS.toNanos(1)) {
            throw openFailure;
        }
        KeyStore open = store;
        if (open == null) {
            try {
                open = Objects.requireNonNull(opener).get();
            } catch (RuntimeException e) {
                openFailure = new Refusal(ErrorCode.INTERNAL, "the key store cannot be opened: " + e.getMessage());
                failedAt = System.nanoTime();
                throw openFailure;
            }
            store = open;
        }
        return open;
    }
}
