package dev.signmill.pipeline.internal.compute;

import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.cpus.Placement;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A pipeline's workers. They run until their queue stops. */
public final class Workers {
    private final List<Worker> all;

    private Workers(List<Worker> all) {
        this.all = all;
    }

    public static Workers start(Placement placement, WorkQueue queue, Stage stages) {
        List<Worker> all = IntStream.range(0, placement.workers())
                .mapToObj(i -> new Worker(i, placement.cpuOf(i).orElse(Worker.UNPINNED), queue, stages))
                .toList();
        all.forEach(Worker::start);
        return new Workers(all);
    }

    /** Waits until each has pinned itself or failed to, and gives the first reason for that. */
    public Optional<String> pinRefusal() {
        return all.stream().map(Worker::pinRefusal).toList().stream()
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** Each one's name and CPU, which is negative if it runs unpinned. */
    public <T> List<T> describe(BiFunction<String, Integer, T> description) {
        return all.stream()
                .map(worker -> description.apply(worker.getName(), worker.cpu()))
                .toList();
    }
}
