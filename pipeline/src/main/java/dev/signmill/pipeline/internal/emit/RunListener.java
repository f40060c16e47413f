package dev.signmill.pipeline.internal.emit;

/** A subscriber that hands results to another thread, and would rather wake that once for a run of them than for each. */
public interface RunListener {
    /** No more results are ready and asked for, for now. It is a signal like the others, and may come with none before it. */
    void onEndOfRun();
}
