package dev.signmill.pipeline;

import reactor.core.publisher.MonoSink;

/** One request outside any stream. It cannot be slowed down, so it is admitted or refused at once. */
final class Single implements Job.Owner {
    private final Dispatcher dispatcher;
    private final MonoSink<Result> sink;
    private volatile boolean cancelled;

    private Single(Dispatcher dispatcher, MonoSink<Result> sink) {
        this.dispatcher = dispatcher;
        this.sink = sink;
    }

    static void submit(Dispatcher dispatcher, Request request, MonoSink<Result> sink) {
        Single single = new Single(dispatcher, sink);
        Job job = new Job(request, single, false);
        if (dispatcher.isClosed()) {
            single.refuse(job, ErrorCode.CLOSED, Dispatcher.CLOSED);
        } else if (!dispatcher.capacity.tryTakeSingle(Capacity.weight(job))) {
            single.refuse(
                    job,
                    ErrorCode.OVERLOADED,
                    "the pipeline is at its bound of " + dispatcher.capacity.limit()
                            + " requests or 32 MiB in flight; try again, or send a stream");
        } else {
            sink.onCancel(() -> single.cancelled = true);
            dispatcher.enter();
            dispatcher.admit(job);
        }
    }

    private void refuse(Job job, ErrorCode code, String message) {
        Result result = new Result.Failed(job.request, code, message);
        dispatcher.meters.answered(job, result);
        sink.success(result);
    }

    @Override
    public boolean isCancelled() {
        return cancelled;
    }

    @Override
    public void completed(Job job) {
        dispatcher.deliveries.execute(() -> {
            dispatcher.handOn(job, cancelled ? null : job.result());
            sink.success(job.result());
        });
    }

    @Override
    public void released(Job job) {
        dispatcher.capacity.addBytes(-Capacity.weight(job));
        dispatcher.capacity.release();
    }
}
