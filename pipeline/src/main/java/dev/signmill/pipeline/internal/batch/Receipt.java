package dev.signmill.pipeline.internal.batch;

import java.util.concurrent.Future;

/** Sums up jobs as they are handed on, so that their capacity goes back in one step. One thread at a time. */
public final class Receipt {
    private final Owner<?> owner;
    private final Meters meters;
    private int permits;
    private long bytes;

    public Receipt(Owner<?> owner, Meters meters) {
        this.owner = owner;
        this.meters = meters;
    }

    public void add(Job<?> job) {
        Future<?> timer = job.timer();
        if (timer != null) {
            timer.cancel(false);
        }
        if (!owner.isCancelled()) {
            meters.answered(job);
        }
        if (!job.hasDeadline() || job.dropHold()) {
            permits++;
            bytes += job.weight();
        }
    }

    /** Whether it holds that many permits, or any long message. */
    public boolean isDue(int enough) {
        return permits >= enough || bytes > 0;
    }

    public void settle() {
        if (permits > 0) {
            owner.release(permits, bytes);
            permits = 0;
            bytes = 0;
        }
    }
}
