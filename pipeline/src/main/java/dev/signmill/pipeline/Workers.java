package dev.signmill.pipeline;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** The workers and the one queue they share. The capacity bounds that queue. */
final class Workers {
    private final Queue<Job> queue = new ConcurrentLinkedQueue<>();
    private final List<Worker> all = new ArrayList<>();
    private final PipelineBuilder settings;

    /** The CPU of each worker; empty if they are not to be pinned, or cannot be. */
    private final List<Integer> cpus;

    private final int count;
    private final Dispatcher dispatcher;
    private volatile boolean stopped;

    Workers(PipelineBuilder settings, Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        this.settings = settings;
        cpus = settings.pinning == Pinning.OFF ? List.of() : Cpus.choose(settings.cpus);
        int quota = Runtime.getRuntime().availableProcessors();
        int byDefault =
                !settings.cpus.isEmpty() ? settings.cpus.size() : cpus.isEmpty() ? quota : Math.min(quota, cpus.size());
        count = settings.workers == 0 ? byDefault : settings.workers;
    }

    int count() {
        return count;
    }

    /** Returns when each worker has pinned itself or failed to. */
    List<WorkerInfo> start() {
        for (int i = 0; i < count; i++) {
            all.add(new Worker(i, cpus.isEmpty() ? -1 : cpus.get(i % cpus.size()), this, dispatcher, settings));
        }
        all.forEach(Worker::start);
        List<WorkerInfo> started = all.stream().map(Worker::awaitStart).toList();
        if (settings.pinning != Pinning.OFF) {
            Optional<String> problem = Affinity.whyUnsupported()
                    .or(() -> all.stream()
                            .flatMap(worker -> worker.refusal().stream())
                            .findFirst());
            if (problem.isPresent() && settings.pinning == Pinning.REQUIRED) {
                throw new IllegalStateException("the workers cannot be pinned: " + problem.get());
            }
            problem.ifPresent(why -> Pipeline.LOG.log(Level.WARNING, "workers run unpinned: " + why));
        }
        return started;
    }

    void submit(Job job) {
        queue.add(job);
        wakeOne();
    }

    void submit(List<Job> jobs) {
        queue.addAll(jobs);
        wakeOne();
    }

    void wakeOne() {
        if (stopped) {
            stop();
            return;
        }
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).wake()) {
                return;
            }
        }
    }

    @Nullable
    Job poll() {
        return queue.poll();
    }

    boolean hasWork() {
        return !queue.isEmpty();
    }

    boolean isStopped() {
        return stopped;
    }

    /** Fails what is still waiting. Batches under way finish. */
    void stop() {
        stopped = true;
        all.forEach(Worker::wake);
        for (Job job = queue.poll(); job != null; job = queue.poll()) {
            dispatcher.abandon(job);
        }
    }
}
