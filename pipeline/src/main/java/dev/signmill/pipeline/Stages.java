package dev.signmill.pipeline;

import dev.signmill.crypto.Engine;
import dev.signmill.pipeline.internal.admit.Admission;
import dev.signmill.pipeline.internal.admit.Entrances;
import dev.signmill.pipeline.internal.authorize.Authorizing;
import dev.signmill.pipeline.internal.authorize.Screening;
import dev.signmill.pipeline.internal.batch.Meters;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.compute.Computing;
import dev.signmill.pipeline.internal.compute.WorkQueue;
import dev.signmill.pipeline.internal.compute.Workers;
import dev.signmill.pipeline.internal.cpus.Affinity;
import dev.signmill.pipeline.internal.cpus.Placement;
import dev.signmill.pipeline.internal.emit.Answering;
import dev.signmill.pipeline.internal.interpret.Interpreting;
import dev.signmill.pipeline.internal.keys.KeyLoader;
import dev.signmill.pipeline.internal.keys.KeyResolver;
import dev.signmill.pipeline.internal.keys.PathWatch;
import dev.signmill.pipeline.internal.keys.StoreSource;
import dev.signmill.pipeline.internal.record.Recording;
import dev.signmill.pipeline.internal.threads.Couriers;
import dev.signmill.pipeline.internal.threads.Deliveries;
import dev.signmill.pipeline.internal.threads.Log;
import dev.signmill.pipeline.internal.threads.Threads;
import dev.signmill.policy.Guard;
import dev.signmill.policy.internal.gate.Gate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Joins the stages, starts them and stops them in turn. Each is given only the next, and none of them knows this. */
final class Stages {
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    final Entrances<Request, Result> entrances;
    final List<WorkerInfo> workers;
    final @Nullable Guard guard;

    private final Couriers couriers = new Couriers();
    private final Deliveries deliveries = new Deliveries(couriers);

    /** Requests that have been admitted, and have not passed the last stage. */
    private final AtomicInteger inside = new AtomicInteger();

    private final Meters meters;
    private final WorkQueue queue;
    private final KeyLoader loader;
    private final Admission admission;

    Stages(PipelineBuilder settings) {
        meters = settings.meters;
        Placement placement = settings.placement();
        int count = placement.workers();
        StoreSource store = new StoreSource(settings.store);

        // From the last to the first.
        guard = settings.guard;
        Gate gate = settings.gate;
        Stage answering = new Answering(couriers, left -> inside.addAndGet(-left));
        // Whatever leaves early goes this way too, so nothing is answered without its record.
        Stage leaving = gate == null ? answering : new Recording(gate, couriers, answering);
        Stage computing = new Computing(settings.runner(), leaving);
        queue = new WorkQueue(count, settings.spinNanos, leaving);
        loader = new KeyLoader(store, count, couriers, queue::add, leaving);
        Stage planned = gate == null ? computing : new Authorizing(gate, computing);
        Stage interpreting = new Interpreting(store::leaseChildren, loader, planned);
        Stage resolving = new KeyResolver(store, loader, new PathWatch(deliveries, interpreting));
        Stage first = gate == null ? resolving : new Screening(gate, resolving);
        admission = new Admission(
                settings.capacityFor(count), settings.deadline, meters, inside, queue::add, queue::addAhead, leaving);
        entrances = new Entrances<>(admission, RequestJob::new, couriers, deliveries);

        // From here, or a worker would start the warm-up's thread, and pass its own CPU on to it.
        var unused = settings.engine.warmUp();
        couriers.start();
        try {
            Workers started = Workers.start(placement, queue, first);
            requirePinned(started, settings.pinning);
            workers = started.describe(WorkerInfo::new);
        } catch (RuntimeException e) {
            close(Duration.ZERO);
            throw e;
        }
        watch(settings.engine);
    }

    private static void requirePinned(Workers started, Pinning pinning) {
        Optional<String> problem = pinning == Pinning.OFF
                ? Optional.empty()
                : Affinity.whyUnsupported().or(started::pinRefusal);
        if (problem.isPresent() && pinning == Pinning.REQUIRED) {
            throw new IllegalStateException("the workers cannot be pinned: " + problem.get());
        }
        problem.ifPresent(why -> Log.warn("workers run unpinned: " + why));
    }

    private void watch(Engine engine) {
        meters.gauge("signmill.queue.depth", inside::get);
        meters.gauge("signmill.in.flight", admission::inFlight);
        meters.gauge("signmill.engine.lanes", engine::lanes);
        meters.gauge("signmill.engine.fallback", () -> engine.hasFaulted() ? 1 : 0);
    }

    void close(Duration patience) {
        long start = System.nanoTime();
        long allowed = TimeUnit.NANOSECONDS.convert(patience);
        admission.close(PipelineClosedException::new);
        Threads.pollUntil(() -> inside.get() == 0, allowed);
        queue.stop();
        loader.stop();
        Threads.pollUntil(() -> inside.get() == 0, SECOND);
        Threads.pollUntil(deliveries::areDone, Math.max(SECOND, allowed - (System.nanoTime() - start)));
        admission.stopDeadlines();
        couriers.stop();
        meters.close();
    }
}
