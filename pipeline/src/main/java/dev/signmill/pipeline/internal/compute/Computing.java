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
                    if (job.intent == null) {
                        operations.add(job.operation());
                    } else {
                        operations.addAll(job.operations());
                    }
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
        int end = 0;
        for (Job<?> job : jobs) {
            int from = end;
            end += job.intent == null ? 1 : job.intent.plan().needs().size();
            try {
                if (outcomes == null) {
                    // The batch failed. Each job runs alone, so that only the one at fault fails.
                    List<Object> own = engine.apply(operations.subList(from, end));
                    job.succeed(job.intent == null ? own.get(0) : own);
                } else {
                    job.succeed(job.intent == null ? outcomes.get(from) : outcomes.subList(from, end));
                }
            } catch (RuntimeException | Error e) {
                job.fail(e);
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
