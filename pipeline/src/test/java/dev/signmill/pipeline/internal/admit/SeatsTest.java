package dev.signmill.pipeline.internal.admit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SeatsTest {
    @Test
    void aStreamThatOpensWhileThereIsRoomGetsNoSingleRequestRefused() {
        Capacity capacity = new Capacity(100);
        CompletableFuture<Void> streams = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 1_000_000; i++) {
                capacity.awaitSeat(() -> {});
                capacity.release(1);
            }
        });

        while (!streams.isDone()) {
            assertThat(capacity.tryTakeSingle(0, null)).isTrue();
            capacity.release(1);
        }

        streams.join();
        assertThat(capacity.used()).isZero();
    }
}
