package dev.signmill.pipeline.internal.batch;

import java.util.List;

/** Whoever waits for jobs' answers. Workers call these, so they must not block, throw or run a subscriber's code. */
public interface Owner<A> {
    boolean isCancelled();

    /** These jobs have their answers. Each is named once; the list is only lent. */
    void answered(List<Job<A>> jobs);

    /** Capacity that its jobs no longer need. */
    void release(int permits, long bytes);
}
