package dev.signmill.pipeline.internal.emit;

/** What an outlet needs of its stream's source side. */
public interface Upstream {
    /** Takes no more from the source. Never called on a worker. */
    void cancel();

    /** Gives capacity back. Lock-free. */
    void release(int permits, long bytes);
}
