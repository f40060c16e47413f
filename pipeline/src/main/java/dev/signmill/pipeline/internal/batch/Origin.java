package dev.signmill.pipeline.internal.batch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where jobs come from: a caller, and for a stream with an order, each job's place in it. */
public final class Origin {
    public final String caller;

    /** Whether it must not learn which keys exist beyond its own. */
    public final boolean isRemote;

    /** Null unless it is remote. Its streams share them. */
    public final @Nullable Holdings holdings;

    private final boolean ordered;

    /** Under the stream's lock. */
    private long admitted;

    // The recorder's own.
    private long due;
    private @Nullable Map<Long, Job<?>> early;

    /** It has no order, so any number of streams and requests can share it. */
    public Origin(String caller, boolean isRemote) {
        this(caller, isRemote, isRemote ? new Holdings() : null, false);
    }

    private Origin(String caller, boolean isRemote, @Nullable Holdings holdings, boolean ordered) {
        this.caller = caller;
        this.isRemote = isRemote;
        this.holdings = holdings;
        this.ordered = ordered;
    }

    public Origin forStream(boolean withOrder) {
        return new Origin(caller, isRemote, holdings, withOrder);
    }

    /** The place of the first of the stream's next requests. */
    public long admit(int count) {
        admitted += count;
        return admitted - count;
    }

    /** Adds the job if its turn has come, and then those that waited for it. Each job of a stream must come, once. */
    public void inTurn(Job<?> job, List<Job<?>> ready) {
        if (!ordered) {
            ready.add(job);
        } else if (job.place != due) {
            early = early == null ? new HashMap<>() : early;
            early.put(job.place, job);
        } else {
            for (Job<?> next = job; next != null; next = early == null || early.isEmpty() ? null : early.remove(due)) {
                ready.add(next);
                due++;
            }
        }
    }
}
