package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Origin;
import dev.signmill.pipeline.internal.batch.Owner;
import java.io.InputStream;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The three ways in, for requests of type {@code Q} with answers of type {@code A}. Each subscription enters anew. */
public final class Entrances<Q, A> {
    private final Admission admission;
    private final BiFunction<Q, Owner<A>, Job<A>> jobs;
    private final Executor couriers;
    private final Executor deliveries;

    /** Sources run on the couriers, and subscribers as deliveries. */
    public Entrances(
            Admission admission, BiFunction<Q, Owner<A>, Job<A>> jobs, Executor couriers, Executor deliveries) {
        this.admission = admission;
        this.jobs = jobs;
        this.couriers = couriers;
        this.deliveries = deliveries;
    }

    public Mono<A> single(Origin sender, Q request) {
        return new Mono<>() {
            @Override
            public void subscribe(CoreSubscriber<? super A> subscriber) {
                Single<A> single = new Single<>(admission, sender.holdings, subscriber, deliveries);
                Job<A> job = jobs.apply(request, single);
                job.comeFrom(sender, 0);
                single.submit(job);
            }
        };
    }

    public Flux<A> stream(Origin sender, Publisher<? extends Q> source, boolean ordered) {
        return new Flux<>() {
            @Override
            public void subscribe(CoreSubscriber<? super A> subscriber) {
                RequestInlet<Q, A> inlet =
                        new RequestInlet<>(admission, sender, jobs, subscriber, ordered, couriers, deliveries);
                inlet.open();
                Flux.from(source).subscribe(inlet);
            }
        };
    }

    public <T> Flux<T> lines(Origin sender, InputStream in, LineCodec<A, T> codec, boolean ordered) {
        return new Flux<>() {
            @Override
            public void subscribe(CoreSubscriber<? super T> subscriber) {
                LineInlet<A, T> inlet =
                        new LineInlet<>(admission, sender, in, codec, subscriber, ordered, couriers, deliveries);
                inlet.open();
                inlet.start();
            }
        };
    }
}
