package dev.signmill.pipeline.internal.batch;

import java.util.List;

/** Requests that wait together for a worker: at most the engine's batch size. */
public interface Batch {
    /** Stops it from growing, and gives its size. Any thread may call this, and again. */
    int seal();

    /** Once, by whoever took it from the queue; it seals it too. Requests that came as lines are decoded here. */
    void moveTo(List<Job<?>> jobs);

    /** Takes the list over. */
    static Batch of(List<? extends Job<?>> members) {
        return new Batch() {
            @Override
            public int seal() {
                return members.size();
            }

            @Override
            public void moveTo(List<Job<?>> jobs) {
                jobs.addAll(members);
            }
        };
    }
}
