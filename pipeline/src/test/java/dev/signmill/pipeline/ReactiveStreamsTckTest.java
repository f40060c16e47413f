package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Publisher;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.TestEnvironment.ManualSubscriber;
import org.testng.ITestResult;
import org.testng.TestListenerAdapter;
import org.testng.TestNG;
import org.testng.annotations.Test;
import reactor.core.publisher.Flux;

/** The TCK is written for TestNG. Running it from here, and counting, keeps it from being skipped in silence. */
public class ReactiveStreamsTckTest {
    private static Pipeline pipeline;
    private static boolean ordered;

    public static class Results extends PublisherVerification<Result> {
        private final Request request = Request.recover(
                        Payload.digest(new byte[32]),
                        Ecdsa.sign(Fixture.HOT, new byte[32]).toCompact())
                .withRecoveryId(0);

        public Results() {
            super(environment());
        }

        @Override
        public Publisher<Result> createPublisher(long count) {
            return process(Flux.<Request>generate(sink -> sink.next(request)).take(count));
        }

        @Override
        public Publisher<Result> createFailedPublisher() {
            return process(Flux.error(new ArithmeticException()));
        }

        /** The TCK's own version gives the couriers and the collector a fixed time. */
        @Override
        @Test
        public void required_spec313_cancelMustMakeThePublisherEventuallyDropAllReferencesToTheSubscriber()
                throws InterruptedException {
            Publisher<Result> results = createPublisher(3);
            Reference<?> subscriber = cancelAfterOneOf(results);
            try {
                Fixture.await(() -> {
                    System.gc();
                    return subscriber.refersTo(null);
                });
            } finally {
                Reference.reachabilityFence(results);
            }
        }

        private static Reference<?> cancelAfterOneOf(Publisher<Result> results) throws InterruptedException {
            ManualSubscriber<Result> subscriber = environment().newManualSubscriber(results);
            subscriber.requestNextElement();
            subscriber.cancel();
            return new WeakReference<>(subscriber);
        }

        private static TestEnvironment environment() {
            return new TestEnvironment(Fixture.PATIENCE.toMillis(), 50, 10);
        }

        private static Flux<Result> process(Flux<Request> requests) {
            return ordered ? pipeline.process(requests) : pipeline.processUnordered(requests);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theResultsAreALawfulPublisher(boolean inOrder) {
        ordered = inOrder;
        pipeline = Pipeline.builder().capacity(256).build();
        TestListenerAdapter outcome = new TestListenerAdapter();
        TestNG runner = new TestNG(false);
        runner.setVerbose(0);
        runner.setTestClasses(new Class<?>[] {Results.class});
        runner.addListener(outcome);
        try {
            runner.run();
        } finally {
            pipeline.close(Duration.ofSeconds(1));
        }
        assertThat(outcome.getFailedTests().stream().map(failed -> failed.getName() + ": " + failed.getThrowable()))
                .isEmpty();
        assertThat(outcome.getSkippedTests().stream().map(ITestResult::getName))
                .noneMatch(name -> name.matches("(required|stochastic).*"));
        assertThat(outcome.getPassedTests()).hasSizeGreaterThan(20);
    }
}
