package dev.signmill.policy.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.chains.Asset;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.policy.internal.rules.KeySet;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.testing.Seeds;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LedgerTest {
    private static final long HOUR = 3_600_000;
    private static final NamedAsset COIN = new NamedAsset("coin", Asset.BTC, 0, BitcoinAddress.Network.MAIN);

    private Ledger ledger = new Ledger();
    private long now = 1_000_000 * HOUR;

    private static Limit limit(String name, long amount, long millis, String... keys) {
        return new Limit(name, COIN, BigInteger.valueOf(amount), Duration.ofMillis(millis), new KeySet(List.of(keys)));
    }

    private void install(Limit... limits) {
        ledger.install(List.of(limits), now);
    }

    private Excess charge(String key, long amount, String... claims) {
        assertThat(ledger.makeRoom(now, Integer.MAX_VALUE)).isTrue();
        return ledger.charge(
                key,
                Spend.of(key, Map.of("bitcoin", BigInteger.valueOf(amount)), List.of(claims)),
                now,
                new ArrayList<>());
    }

    private List<Long> used() {
        return ledger.standing(now).stream()
                .map(one -> one.used().longValueExact())
                .toList();
    }

    private void restart() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ledger.write(new DataOutputStream(bytes));
        ledger = Ledger.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    }

    @Test
    void theWindowRollsAndARefusalSaysWhen() {
        install(limit("hour", 10, HOUR, "a", "b"), limit("day", 15, 24 * HOUR, "a"));
        assertThat(charge("a", 6)).isNull();
        now += HOUR / 2;
        assertThat(charge("b", 4)).isNull();
        assertThat(charge("c", 99)).isNull();
        assertThat(charge("a", 1).explain(Instant.EPOCH))
                .isEqualTo(
                        "the limit 'hour' allows 10 coin per 1h and has 0 left, but this needs 1; there will be room at 1970-01-01T00:30:01Z");
        assertThat(charge("a", 10).limit().name()).as("the one that frees last").isEqualTo("day");
        assertThat(charge("b", 11).explain(Instant.EPOCH)).contains("never");
        assertThat(used()).as("a refusal charges no limit").containsExactly(10L, 6L);
        now += HOUR / 2;
        assertThat(charge("a", 6)).isNotNull();
        now++;
        assertThat(charge("a", 6)).isNull();
        assertThat(used()).containsExactly(10L, 12L);
    }

    @Test
    void aReplacementIsChargedWhatItAddsAndNothingIsRefunded() {
        install(limit("hour", 10, HOUR, "*"));
        List<Long> used = new ArrayList<>();
        for (long amount : new long[] {6, 6, 2, 7, 0, 10}) {
            assertThat(charge("a", amount, "nonce")).isNull();
            used.addAll(used());
        }
        assertThat(used).containsExactly(6L, 6L, 6L, 7L, 7L, 10L);
        assertThat(charge("a", 11, "nonce")).isNotNull();
        assertThat(charge("b", 1, "nonce")).as("another key's").isNotNull();
    }

    @Test
    void aLateReplacementCountsFromItsOwnTime() {
        install(limit("hour", 10, HOUR, "*"));
        charge("a", 10, "nonce");
        now += HOUR - 1;
        charge("a", 7, "nonce");
        now += 2;
        assertThat(used()).containsExactly(7L);
    }

    @Test
    void aGroupNeedsOneOutpointThatEveryMemberSpends() {
        install(limit("hour", 100, HOUR, "*"));
        charge("a", 10, "x", "y");
        charge("a", 10, "z", "y");
        assertThat(used()).containsExactly(10L);
        charge("a", 10, "x");
        charge("a", 10, "z");
        assertThat(used()).containsExactly(30L);
        charge("a", 10, "x", "y");
        charge("a", 10, "z", "y");
        assertThat(used()).as("replays").containsExactly(30L);
    }

    @Test
    void aNewOrChangedLimitCountsThePast() throws IOException {
        charge("a", 3, "first");
        now += 2 * HOUR;
        charge("b", 4);
        restart();
        install(limit("x", 9, HOUR, "*"), limit("y", 9, 3 * HOUR, "*"), limit("z", 9, 3 * HOUR, "a"));
        assertThat(used()).containsExactly(4L, 7L, 3L);
        charge("a", 3, "first");
        assertThat(used()).containsExactly(7L, 7L, 3L);
    }

    /** A window that is made again has each key's entries where joining has moved them, and other keys' in between. */
    @Test
    void aReplayAfterAReloadNeverFreesMoreThanItWasCharged() {
        Limit day = limit("day", 10_000, 24 * HOUR, "*");
        install(day);
        long start = now;
        charge("a", 5000, "nonce");
        now++;
        charge("b", 1);
        now++;
        charge("a", 1);
        for (int i = 0; i < 3000; i++) {
            now += 1000;
            charge("a", 1);
        }
        install(day);
        assertThat(charge("a", 5000, "nonce")).isNull();
        assertThat(used()).containsExactly(8002L);
        now = start + 24 * HOUR + 2;
        assertThat(charge("a", 5001)).isNotNull();
        now += HOUR / 2;
        assertThat(used().get(0)).isBetween(5000L + 1200, 5000L + 1250);
    }

    @Test
    void aNegativeSumIsAFaultAndNoHugeOne() {
        assertThatIllegalStateException().isThrownBy(() -> new Sums(1).set(0, BigInteger.valueOf(-1)));
    }

    @Test
    void requestsCountEvenWhenReplayed() {
        install(new Limit("rate", null, BigInteger.TWO, Duration.ofSeconds(1), KeySet.ALL));
        charge("a", 1, "same");
        charge("a", 1, "same");
        assertThat(charge("a", 1, "same").explain(Instant.EPOCH)).contains("2 requests per 1s");
    }

    @Test
    void whatIsForgottenIsChargedAgainAndABusyYearStaysSmall() throws IOException {
        long all = Long.MAX_VALUE;
        install(limit("day", all, 24 * HOUR, "*"));
        charge("a", 1, "oldest");
        for (int i = 0; i < Groups.CAPACITY; i++) {
            charge("a", 1, "n" + i);
        }
        restart();
        install(limit("day", all, 24 * HOUR, "*"));
        charge("a", 1, "n" + (Groups.CAPACITY - 1000));
        assertThat(used()).containsExactly(Groups.CAPACITY + 1L);
        charge("a", 1, "oldest");
        assertThat(used()).containsExactly(Groups.CAPACITY + 2L);

        Series year = new Series(-1);
        int minutes = 365 * 24 * 60;
        IntStream.range(0, minutes).forEach(minute -> year.add(minute * 60_000L, BigInteger.ONE));
        assertThat(year.size()).isLessThan(10_000);
        assertThat(minutes - year.dropBefore(minutes / 2 * 60_000L).intValue())
                .isBetween(minutes / 2, minutes / 2 + minutes / 2 / 256 + 1);
    }

    @Test
    void thousandsOfBusyKeysStaySmallAndNothingLeavesAWindowEarly() throws IOException {
        Limit day = limit("day", Long.MAX_VALUE, 24 * HOUR, "*");
        install(day);
        int inADay = 1 << 18;
        for (int i = 0; i < 2 * inADay; i++) {
            now += 24 * HOUR / inADay;
            ledger.makeRoom(now, Integer.MAX_VALUE);
            ledger.charge(
                    "k" + i % 2048, List.of(new Spend("bitcoin", BigInteger.ONE, new long[0])), now, new ArrayList<>());
        }
        assertThat(used().get(0)).isBetween((long) inADay, inADay + inADay / 128L);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ledger.write(new DataOutputStream(bytes));
        assertThat(bytes.size()).as("25 bytes an entry").isLessThan(25 * 3 * Accounts.ENTRIES / 2);
        restart();
        install(day, limit("all", Long.MAX_VALUE, 100 * HOUR, "*"));
        assertThat(used().get(0)).isBetween((long) inADay, inADay + inADay / 32L);
        assertThat(used().get(1)).isEqualTo(2L * inADay);
    }

    @Test
    void sumsOfAnySizeStayExactThroughJoinsAndTheSnapshot() throws IOException {
        SplittableRandom random = Seeds.random(4);
        for (int bits : new int[] {1, 63, 64, 65, 120, 125, 126, 127, 128, 256}) {
            Series series = new Series(-1);
            BigInteger total = BigInteger.ZERO;
            for (int i = 0; i < 3000; i++) {
                BigInteger amount = BigInteger.ONE
                        .shiftLeft(random.nextBoolean() ? bits : random.nextInt(bits) + 1)
                        .subtract(BigInteger.valueOf(random.nextInt(2)));
                series.add(i / 2 * 1000L, amount);
                total = total.add(amount);
            }
            assertThat(series.join(3_000_000, 4, Long.MAX_VALUE)).isLessThan(20);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            series.write(new DataOutputStream(bytes));
            assertThat(Series.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())))
                            .dropBefore(Long.MAX_VALUE))
                    .as("%d bits", bits)
                    .isEqualTo(total);
        }
    }

    @Test
    void amongManyKeysOnlyThoseThatNoLimitNeedsAreDropped() {
        install(limit("hour", 10, HOUR, "once"));
        charge("once", 5);
        install(limit("hour", 10, HOUR, "kept"));
        charge("kept", 5);
        charge("dropped", 5, "claim");
        for (int i = 0; i < Accounts.FEW / 2 + 1; i++) {
            now += i % 1000 == 0 ? 1 : 0;
            charge("k" + i, 1);
        }
        install(limit("a", 10, HOUR, "once"), limit("b", 10, HOUR, "kept"), limit("c", 10, HOUR, "dropped"));
        assertThat(used()).containsExactly(5L, 5L, 0L);
        charge("dropped", 5, "claim");
        assertThat(used()).as("no credit for what is not counted").containsExactly(5L, 5L, 5L);
    }

    @Test
    void busyKeysThatShareALimitAndReplayAcrossReloads() {
        SplittableRandom random = Seeds.random(5);
        Limit hour = limit("hour", Long.MAX_VALUE, HOUR, "*");
        install(hour);
        long[] lastSigned = new long[4000];
        long[] amounts = random.longs(lastSigned.length, 1, 1_000_000).toArray();
        for (int step = 1; step <= 20_000; step++) {
            now += random.nextInt(800);
            int nonce = random.nextInt(lastSigned.length);
            assertThat(charge("k" + nonce % 2, amounts[nonce], "n" + nonce)).isNull();
            lastSigned[nonce] = now;
            if (step % 1000 == 0) {
                long least = IntStream.range(0, amounts.length)
                        .filter(one -> lastSigned[one] >= now - HOUR)
                        .mapToLong(one -> amounts[one])
                        .sum();
                assertThat(used().get(0)).isBetween(least, least + least / 50);
                install(hour);
            }
        }
    }

    private record Signed(long time, long amount, int coins) {}

    /** The most that these could move: of those that share a coin, only one can confirm. */
    private static long mostMoved(List<Signed> signed) {
        long[] best = new long[1 << 6];
        for (Signed one : signed) {
            for (int coins = best.length - 1; coins > 0; coins--) {
                if ((coins & one.coins) == one.coins) {
                    best[coins] = Math.max(best[coins], best[coins & ~one.coins] + one.amount);
                }
            }
        }
        return best[best.length - 1];
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void whatIsUsedIsNeverLessThanCouldMoveNorMoreThanTheSum(long seed) throws IOException {
        SplittableRandom random = Seeds.random(seed);
        Limit[] limits = {limit("short", 120, 20, "*"), limit("long", 400, 200, "*")};
        install(limits);
        List<Signed> signed = new ArrayList<>();
        int refused = 0;
        for (int step = 0; step < 2000; step++) {
            now += random.nextInt(5);
            if (random.nextInt(200) == 0) {
                restart();
                install(limits);
            }
            int coins = IntStream.of(random.nextInt(6), random.nextInt(6)).reduce(0, (set, coin) -> set | 1 << coin);
            Signed next = new Signed(now, random.nextInt(50), coins);
            String[] claims = IntStream.range(0, 6)
                    .filter(coin -> (coins >> coin & 1) == 1)
                    .mapToObj(coin -> "c" + coin)
                    .toArray(String[]::new);
            if (charge("k", next.amount, claims) == null) {
                signed.add(next);
            } else {
                refused++;
            }
            signed.removeIf(old -> old.time < now - 201);
            for (int i = 0; i < limits.length; i++) {
                long start = now - limits[i].per().toMillis();
                long sum = signed.stream()
                        .filter(one -> one.time >= start - 1)
                        .mapToLong(Signed::amount)
                        .sum();
                assertThat(used().get(i))
                        .isBetween(
                                mostMoved(signed.stream()
                                        .filter(one -> one.time >= start)
                                        .toList()),
                                sum)
                        .isLessThanOrEqualTo(limits[i].amount().longValue());
            }
        }
        assertThat(refused).isBetween(50, 1800);
    }
}
