package dev.signmill.pipeline.internal.batch;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** What one remote caller has in flight, over all its streams and single requests. Lock-free. */
public final class Holdings {
    private final AtomicInteger permits = new AtomicInteger();
    private final AtomicLong bytes = new AtomicLong();

    /** Either may be negative. */
    public void add(int morePermits, long moreBytes) {
        permits.addAndGet(morePermits);
        if (moreBytes != 0) {
            bytes.addAndGet(moreBytes);
        }
    }

    public int permits() {
        return permits.get();
    }

    public long bytes() {
        return bytes.get();
    }
}
