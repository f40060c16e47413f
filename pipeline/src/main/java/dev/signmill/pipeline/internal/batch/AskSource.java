package dev.signmill.pipeline.internal.batch;

import org.jspecify.annotations.Nullable;

/** The base of the public requests, which keeps {@link Ask} out of the API. */
public abstract class AskSource {
    protected AskSource() {}

    /** Null unless it asks for a signature. */
    protected abstract @Nullable Ask ask();
}
