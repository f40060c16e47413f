package dev.signmill.crypto;

import static dev.signmill.crypto.support.Peer.LIBSECP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.internal.lanes.TestKeyTables;
import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.PeerCases;
import dev.signmill.crypto.support.PeerCases.Case;
import dev.signmill.crypto.testing.Generators;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Verifying under keys that get a table, and lone: against libsecp256k1, and with faults. */
class OftenSeenKeyTest {
    private static final int OFTEN = TestKeyTables.OFTEN;

    private final Generators some = new Generators(31);
    private final TestLanes faults = new TestLanes();
    private final Engine engine = new Engine(faults.lanes);
    private final byte[] secret = some.bytes(32);
    private final byte[] key = LIBSECP.pubkeyCreate(secret);
    private final byte[] x = Arrays.copyOfRange(key, 1, 33);
    private TestKeyTables tables;

    @BeforeEach
    void turnLanesOn() {
        EnginePath.LANES.engine();
        tables = new TestKeyTables(TestLanes.turnOn(faults.lanes));
    }

    @Test
    void aKeyGetsATableOnceItIsSeenOftenAndThenTakesFarFewerProducts() {
        long without = faults.countProducts(() -> verify(OFTEN - 1));
        assertThat(tables.has(x)).isFalse();
        verify(1);
        assertThat(tables.has(x)).isTrue();
        assertThat(faults.countProducts(() -> verify(OFTEN - 1))).isLessThan(without / 2);
        assertThat(engine.scalarOperations()).isZero();
    }

    @Test
    void aSignatureThatIsRecoveredOftenGetsNone() {
        byte[] signature = LIBSECP.sign(x, secret, null);
        PeerCases.check(Collections.nCopies(OFTEN, PeerCases.recovering(x, signature, 0)), engine::run);
        assertThat(tables.has(Arrays.copyOf(signature, 32))).isFalse();
    }

    @Test
    void agreesWithThePeer() {
        agree(engine, some, TestLanes.EMULATED ? 600 : 3_000);
        assertThat(engine.scalarOperations()).isZero();
    }

    /** On two threads, with more keys than there is room for, so that tables come and go. */
    @Test
    @Tag("soak")
    void agreesOnAMillionResults() {
        Engine shared = EnginePath.LANES.engine();
        IntStream.range(0, Integer.getInteger("soak.results", 10_000_000) / 10 / 2_000)
                .parallel()
                .forEach(seed -> agree(shared, new Generators(32_000L + seed), 2_000));
        assertThat(shared.hasFaulted()).as(shared.reason()).isFalse();
    }

    /** Eight keys and their negations, in every encoding and both schemes, among new ones. A quarter is damaged. */
    private static void agree(Engine engine, Generators some, int results) {
        List<NonZeroScalar> often =
                Stream.generate(some::nonZeroScalar).limit(8).toList();
        for (int left = results; left > 0; ) {
            boolean ecdsa = some.below(2) == 0;
            List<Case<?>> batch = new ArrayList<>();
            for (int size = 1 + some.below(some.below(4) == 0 ? 300 : 30); size > 0; size--, left--) {
                NonZeroScalar d = some.below(8) == 0 ? some.nonZeroScalar() : often.get(some.below(often.size()));
                byte[] secret = d.negateIf(some.below(2) == 0).toBytes();
                byte[] key = LIBSECP.pubkeyCreate(secret);
                byte[] digest = Generators.toBytes(some.number());
                byte[] signature =
                        ecdsa ? LIBSECP.sign(digest, secret, null) : LIBSECP.signSchnorr(digest, secret, null);
                signature[some.below(64)] ^= (byte) (some.below(4) == 0 ? 1 << some.below(8) : 0);
                batch.add(
                        ecdsa
                                ? PeerCases.verifying(
                                        some.below(2) == 0 ? key : LIBSECP.pubKeyCompress(key), digest, signature)
                                : PeerCases.verifyingSchnorr(Arrays.copyOfRange(key, 1, 33), digest, signature));
            }
            PeerCases.check(batch, engine::run);
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 1, 10, 0", "false, 1, 60, 3", "true, 1, 20, 1", "true, 40, 5, 2", "true, 40, 70, 7"})
    void aWrongProduct(boolean withTable, int size, int percent, int lane) {
        verify(withTable ? OFTEN : 1);
        faults.corruptProduct(faults.countProducts(() -> verify(size)) * percent / 100, lane);
        expectFallback(size, "off the curve");
    }

    @Test
    void aTableThatComesOutWrongIsNotKept() {
        verify(OFTEN - 1);
        faults.corruptProduct(100, 0);
        expectFallback(1, "an entry of a new table is off the curve");
        assertThat(tables.has(x)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 40})
    void aDamagedTable(int size) {
        verify(OFTEN);
        tables.damageComb(x);
        expectFallback(size, "off the curve");
    }

    @Test
    void aDamagedYIsNotTakenForTheOtherRoot() {
        verify(OFTEN);
        tables.damageY(x);
        expectFallback(1, "a remembered key has changed");
    }

    @Test
    void aDamagedYDecodesNoKey() {
        verify(OFTEN);
        tables.damageY(x);
        PeerCases.check(List.of(PeerCases.decoding(LIBSECP.pubKeyCompress(key))), engine::run);
        assertThat(engine.reason()).contains("does not square back");
    }

    @Test
    void aDamagedXServesNeitherKey() {
        verify(OFTEN);
        tables.damageX(x);
        assertThat(tables.has(x)).isFalse();
        verify(1);
        x[31] ^= 1;
        assertThat(tables.has(x)).isFalse();
        assertThat(engine.hasFaulted()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2 * OFTEN})
    void aFaultThatStaysOnTheCurveFailsTheKnownAnswersAtFirstUse(int size) {
        tables.negateGeneratorComb();
        expectFallback(size, "a known answer came out wrong");
    }

    @Test
    void andAgainAfterTenSeconds() {
        verify(1);
        faults.pause(Duration.ofSeconds(10));
        verify(1);
        tables.negateGeneratorComb();
        expectFallback(1, "a known answer came out wrong");
    }

    private void expectFallback(int size, String check) {
        verify(size);
        assertThat(engine.reason()).contains(check);
    }

    private void verify(int count) {
        List<Case<?>> batch = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            byte[] digest = some.bytes(32);
            batch.add(PeerCases.verifying(key, digest, LIBSECP.sign(digest, secret, null)));
        }
        PeerCases.check(batch, engine::run);
    }
}
