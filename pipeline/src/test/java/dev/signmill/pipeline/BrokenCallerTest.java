package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.pipeline.BrokenCaller.Move;
import dev.signmill.policy.internal.ledger.Time;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.rules.Rulebook;
import dev.signmill.testing.Seeds;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Whatever a caller sends, the signatures that leave within any window can move no more than the limits, and each has its record. */
class BrokenCallerTest extends GuardedCase {
    private static final int THREADS = 6;
    private static final int EACH = 12;

    private final AtomicLong trueTime =
            new AtomicLong(Instant.parse("2030-01-01T00:00:00Z").toEpochMilli());
    private final AtomicLong clockError = new AtomicLong();
    private final List<Released> released = new ArrayList<>();
    private final Map<Object, String> decisions = new HashMap<>();
    private final List<JsonNode> charges = new ArrayList<>();

    private record Released(long time, Move move) {}

    @ParameterizedTest
    @ValueSource(longs = {15, 16})
    void aFewHours(long seed) throws IOException {
        play(seed, 25);
    }

    @Test
    @Tag("soak")
    void someDays() throws IOException {
        play(17, 1000);
    }

    private void play(long seed, int bursts) throws IOException {
        SplittableRandom random = Seeds.random(seed);
        BrokenCaller caller = new BrokenCaller(random);
        guarding.fileBytes = 100_000;
        guarding.time = new Time() {
            @Override
            public long wallMillis() {
                return trueTime.get() + clockError.get();
            }

            @Override
            public long steadyMillis() {
                return trueTime.get();
            }
        };
        Instant start = Instant.ofEpochMilli(trueTime.get());
        int small = 100;
        start(BrokenCaller.policy(small), settings());
        for (int burst = 0; burst < bursts; burst++) {
            trueTime.addAndGet(random.nextLong(BrokenCaller.WINDOW.toMillis() / 2));
            if (burst > 0 && random.nextInt(6) == 0) {
                // Only a clock that is ahead at a start cannot be told from time that has passed.
                clockError.set(-random.nextLong(Duration.ofDays(1).toMillis()));
                stop();
                start(BrokenCaller.policy(small), settings());
            }
            clockError.set(
                    random.nextBoolean()
                            ? 0
                            : random.nextLong(
                                    -Duration.ofDays(1).toMillis(),
                                    Duration.ofDays(1).toMillis()));
            Instant latest = Instant.ofEpochMilli(trueTime.get()).plus(Duration.ofDays(1));
            List<Move> moves = Stream.generate(() -> caller.next(latest, start))
                    .limit(THREADS * EACH)
                    .toList();
            int before = small;
            small = random.nextBoolean() ? small : 300 - small;
            check(moves, send(moves, small), before, small);
        }
        Map<Object, String> recorded = new HashMap<>();
        for (JsonNode record : recordsIn(audit)) {
            assertThat(recorded.put(
                            record.get("id").asInt(), record.get("decision").asText()))
                    .isNull();
            record.get("charges").forEach(charges::add);
        }
        assertThat(recorded).isEqualTo(decisions);
        assertThat(Set.copyOf(decisions.values()))
                .containsExactlyInAnyOrder("signed", "denied", "approval_required", "limit_exceeded");
        BrokenCaller.LIMITS.keySet().forEach(this::requireThatTheWindowRolls);
    }

    /** Nothing is refunded, so what is used falls only as time passes. */
    private void requireThatTheWindowRolls(String asset) {
        List<BigDecimal> used = charges.stream()
                .filter(charge -> charge.get("unit").asText().equals(asset))
                .map(charge -> new BigDecimal(charge.get("used").asText()))
                .toList();
        assertThat(used).as(asset).isNotEqualTo(used.stream().sorted().toList());
    }

    /** From many threads and by every way in, with the policy replaced when half has been taken. */
    private List<Result> send(List<Move> moves, int small) {
        Rulebook next = RulebookReader.parse(BrokenCaller.policy(small));
        AtomicInteger taken = new AtomicInteger();
        int firstId = decisions.size();
        return Flux.range(0, THREADS)
                .flatMap(thread -> {
                    Flux<Request> requests = Flux.range(thread * EACH, EACH)
                            .map(i -> moves.get(i).request().withId(firstId + i))
                            .doOnNext(request -> {
                                if (taken.incrementAndGet() == moves.size() / 2) {
                                    keeper.replace(next);
                                }
                            });
                    Flux<Result> results = thread % 3 == 0
                            ? pipeline.process(requests)
                            : thread % 3 == 1
                                    ? pipeline.processUnordered(requests)
                                    : requests.flatMap(pipeline::submit);
                    return results.subscribeOn(Schedulers.boundedElastic());
                })
                .collectSortedList(Comparator.comparing(result -> (Integer) result.id()))
                .block(Fixture.PATIENCE);
    }

    private void check(List<Move> moves, List<Result> results, int before, int after) {
        for (int i = 0; i < moves.size(); i++) {
            Move move = moves.get(i);
            String decision = decisionOf(results.get(i));
            decisions.put(results.get(i).id(), decision);
            assertThat(decision.matches("signed|limit_exceeded"))
                    .as("%s", results.get(i))
                    .isIn(move.allowed().test(before), move.allowed().test(after));
            if (decision.equals("signed")) {
                released.add(new Released(trueTime.get(), move));
            }
        }
        List<Released> inWindow = released.stream()
                .filter(one -> one.time >= trueTime.get() - BrokenCaller.WINDOW.toMillis())
                .toList();
        BrokenCaller.LIMITS.forEach((asset, limit) ->
                assertThat(mostMoved(asset, inWindow)).as(asset).isLessThanOrEqualTo(limit));
    }

    /** If the thief has the dearest confirmed that do not exclude one another. */
    private static long mostMoved(String asset, List<Released> signed) {
        List<Move> moves = signed.stream()
                .map(Released::move)
                .filter(move -> move.moves().containsKey(asset))
                .toList();
        if (!asset.equals("btc")) {
            return moves.stream()
                    .collect(Collectors.toMap(Move::group, move -> move.moves().get(asset), Math::max))
                    .values()
                    .stream()
                    .mapToLong(Long::longValue)
                    .sum();
        }
        long[] best = new long[1 << BrokenCaller.COINS];
        for (Move move : moves) {
            for (int coins = best.length - 1; coins > 0; coins--) {
                if ((coins & move.group()) == move.group()) {
                    best[coins] = Math.max(
                            best[coins],
                            best[coins & ~move.group()] + move.moves().get(asset));
                }
            }
        }
        return best[best.length - 1];
    }
}
