package dev.signmill.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;

/** The give-up timer, on a clock that the test moves. */
class FailuresTest {
    private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 1);
    private final Failures failures = new Failures(false, now::get);

    @Test
    void itGivesUpAfterFiveMinutesOfFailures() {
        failFor(299);
        assertThatThrownBy(() -> failAfter(1)).hasMessageContainingAll("giving up after 5 minutes", "no broker");
    }

    @Test
    void aGoodCommitStartsTheTimeAgain() {
        failFor(299);
        failures.clear();
        assertThat(failures.areRecent()).isFalse();
        itGivesUpAfterFiveMinutesOfFailures();
    }

    @Test
    void soDoesAMinuteWithNothingToCommit() {
        failFor(299);
        pass(59);
        assertThat(failures.areRecent()).isTrue();
        pass(1);
        assertThat(failures.areRecent()).isFalse();
        itGivesUpAfterFiveMinutesOfFailures();
    }

    @Test
    void anAttemptThatItselfTakesOverAMinuteDoesNot() {
        failAfter(0);
        failAfter(150);
        assertThatThrownBy(() -> failAfter(150)).hasMessageContaining("giving up");
    }

    @Test
    void aRebalanceIsNoFailure() {
        failures.add(new CommitFailedException(), false);
        assertThat(failures.areRecent()).isFalse();
    }

    private void failFor(int seconds) {
        failAfter(0);
        for (int i = 0; i < seconds; i++) {
            failAfter(1);
        }
    }

    private void failAfter(int seconds) {
        boolean continuing = failures.areRecent();
        pass(seconds);
        failures.add(new TimeoutException("no broker"), continuing);
    }

    private void pass(int seconds) {
        now.addAndGet(Duration.ofSeconds(seconds).toNanos());
    }
}
