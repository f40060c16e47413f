package dev.signmill.pipeline.internal.batch;

import java.util.List;

/**
 * One step of a batch's way. A stage works on the jobs that are still {@linkplain Job#isOpen open}, and passes every job
 * on, also those that it has failed. It does not throw. If it has to wait, it moves the jobs to a courier first.
 */
@FunctionalInterface
public interface Stage {
    /** Takes the list over. */
    void accept(List<Job<?>> jobs);
}
