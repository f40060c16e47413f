package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.read.Lines;
import java.util.List;

/** Lines to jobs with answers of type {@code A}, and those to bytes in a {@code T}. Thread-safe; it only computes. */
public interface LineCodec<A, T> {
    /** A job of the line's size, whatever the line holds. */
    Job<A> decode(Lines lines, int index, Owner<A> owner);

    T encode(List<Job<A>> answered);
}
