package dev.signmill.pipeline.internal.compute;

import dev.signmill.crypto.Operation;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the open jobs' curve work as one batch, on the calling worker. */
public final class Computing implements Stage {
    private final Function<List<Operation<?>>, List<Object>> engine;
    private final Stage next;

    public Computing(Function<List<Operation<?>>, List<Object>> engine, Stage next) {
        this.engine = engine;
        this.next = next;
    }

    @Override
    public void accept(List<Job<?>> jobs) {
        List<Job<?>> running = new ArrayList<>(jobs.size());
        List<Operation<?>> operations = new ArrayList<>(jobs.size());
        for (Job<?> job : jobs) {
            try {
                if (job.isOpen()) {
                    operations.add(job.operation());
                    running.add(job);
                }
            } catch (RuntimeException | Error e) {
                job.fail(e);
            }
        }
        if (!running.isEmpty()) {
            running.get(0).batchSize = running.size();
            run(running, operations);
        }
        next.accept(jobs);
    }

    private void run(List<Job<?>> jobs, List<Operation<?>> operations) {
        List<Object> outcomes = together(operations);
        for (int i = 0; i < jobs.size(); i++) {
            try {
                // If the batch failed, each job runs alone, so that only the one at fault fails.
                Object outcome = outcomes == null
                        ? engine.apply(operations.subList(i, i + 1)).get(0)
                        : outcomes.get(i);
                jobs.get(i).succeed(outcome);
            } catch (RuntimeException | Error e) {
                jobs.get(i).fail(e);
            }
        }
    }

    private @Nullable List<Object> together(List<Operation<?>> operations) {
        try {
            return engine.apply(operations);
        } catch (RuntimeException | Error e) {
            return null;
        }
    }
}
