package dev.signmill.pipeline;

/** Ends a stream whose pipeline closed before its source did, after the results of all it had taken. */
public final class PipelineClosedException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    PipelineClosedException() {
        super("the pipeline was closed before the source ended");
    }
}
