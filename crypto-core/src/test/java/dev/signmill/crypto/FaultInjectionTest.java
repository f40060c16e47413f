package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.PeerCases;
import dev.signmill.crypto.support.PeerCases.Case;
import dev.signmill.crypto.support.PeerCases.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** After a fault in the lanes every result is still right, the fault is logged once, and the scalar path serves. */
class FaultInjectionTest {
    private static final long SEED = 13;

    private final TestLanes faults = new TestLanes();
    private final Engine engine = new Engine(faults.lanes);
    private final PeerCases cases = new PeerCases(SEED);
    private final Logger logger = Logger.getLogger(Engine.class.getName());
    private final List<LogRecord> log = Collections.synchronizedList(new ArrayList<>());

    @BeforeEach
    void turnLanesOn() {
        // The shared engine's warm-up compiles the kernels for all.
        EnginePath.LANES.engine();
        TestLanes.turnOn(faults.lanes);
        logger.setFilter(entry -> !log.add(entry));
    }

    @AfterEach
    void restoreLogging() {
        logger.setFilter(null);
    }

    /** Wider lanes need fewer products, so the fault's place is given as a share of those that the batch takes. */
    @ParameterizedTest
    @CsvSource({
        "ECDSA_SIGN, 1, 2, 1", "ECDSA_SIGN, 7, 80, 3", "ECDSA_SIGN, 63, 0, 0", "ECDSA_SIGN, 63, 90, 2",
        "SCHNORR_SIGN, 63, 80, 1", "PUBLIC_KEY, 31, 40, 7", "RECOVER, 64, 20, 2", "SCHNORR_VERIFY, 64, 15, 0",
        "ECDSA_VERIFY, 64, 30, 1", "DECODE, 64, 5, 3", "ECDH, 64, 3, 5", "ECDH, 64, 70, 2",
        "ECDH, 1, 10, 0", "ECDH, 1, 70, 3"
    })
    void aWrongProduct(Kind kind, int size, int percent, int lane) {
        PeerCases twins = new PeerCases(SEED);
        List<Case<?>> same =
                Stream.<Case<?>>generate(() -> twins.next(kind)).limit(size).toList();
        long products = faults.countProducts(() -> PeerCases.check(same, new Engine(faults.lanes)::run));
        faults.corruptProduct(products * percent / 100, lane);
        expectFallback(
                engine, kind, size, kind == Kind.DECODE ? "does not square back" : "off the curve|a known answer");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0", "1, 7, 3", "40, 4, 2"})
    void aFlippedBitInTheSigningTable(int size, int window, int lane) {
        faults.corruptSigningTable(window, lane);
        expectFallback(engine, Kind.ECDSA_SIGN, size, size == 1 ? "off the curve" : "a known answer");
    }

    @Test
    void oneDamagedEntryThatFewItemsUse() {
        faults.corruptOneSigningEntry();
        PeerCases.check(batch(Kind.ECDSA_SIGN, 1_500), engine::run);
        assertThat(engine.hasFaulted()).isTrue();
        assertThat(engine.laneOperations() % Engine.batchSize())
                .as("only whole batches were released")
                .isZero();
    }

    @Test
    void aDamagedVerifyingTable() {
        faults.corruptVerifyingTable();
        expectFallback(engine, Kind.RECOVER, 200, "off the curve");
    }

    @ParameterizedTest
    @CsvSource({"ECDSA_SIGN, 20", "ECDSA_SIGN, 12", "ECDH, 20", "ECDH, 1"})
    void aLookUpThatReturnsAnotherTruePoint(Kind kind, int size) {
        faults.misdirectLookUps();
        expectFallback(engine, kind, size, "another entry");
    }

    @Test
    void verifyAfterSignCatchesAWrongPointOnTheCurve() {
        SigningKey key = SigningKey.of(Scalar.minusOne());
        faults.negateLookUps();
        List<Operation<?>> signings =
                List.of(Schnorr.signing(key, new byte[32], new byte[32]), Ecdsa.signing(key, new byte[32]));
        assertThat(engine.withVerifyAfterSign().<Object>run(signings))
                .usingRecursiveComparison()
                .isEqualTo(Engine.scalar().<Object>run(signings));
        assertThat(engine.reason()).contains("does not verify");
        assertThat(key.publicKey()).as("not what the faulty batch derived").isEqualTo(NonZeroPoint.G.negate());
    }

    @ParameterizedTest
    @CsvSource({"ECDSA_SIGN, 2", "ECDSA_SIGN, 256", "SCHNORR_SIGN, 13", "PUBLIC_KEY, 40"})
    void aFaultThatKeepsEveryPointOnTheCurveHitsTheCanary(Kind kind, int size) {
        faults.negateLookUps();
        expectFallback(engine, kind, size, "a known answer came out wrong");
    }

    @Test
    void loneItemsGetACanaryNowAndThen() {
        faults.negateLookUps();
        for (int i = 0; i < 16; i++) {
            engine.run(Ecdsa.signing(SigningKey.of(Scalar.one()), new byte[32]));
        }
        assertThat(engine.reason()).contains("a known answer came out wrong");
    }

    /** Recovery never uses the faulty kernel, so only the periodic check can find it. */
    @Test
    void allKnownAnswersAreCheckedAgainAndAgain() {
        assumeFalse(TestLanes.EMULATED, "this many items would take minutes");
        RecoverableSignature signature = Ecdsa.sign(SigningKey.of(Scalar.one()), new byte[32]);
        var recoveries = Collections.nCopies(Engine.batchSize(), Ecdsa.recovering(new byte[32], signature));
        faults.negateLookUps();
        for (int done = 0; done < TestLanes.itemsBetweenChecks() && !engine.hasFaulted(); done += Engine.batchSize()) {
            assertThat(engine.run(recoveries).get(0)).contains(NonZeroPoint.G);
        }
        assertThat(engine.reason()).contains("a known answer came out wrong");
    }

    @Test
    void theyAreCheckedAfterTenSecondsToo() {
        RecoverableSignature signature = Ecdsa.sign(SigningKey.of(Scalar.one()), new byte[32]);
        var recoveries = Collections.nCopies(2, Ecdsa.recovering(new byte[32], signature));
        engine.run(recoveries);
        faults.pause(Duration.ofSeconds(10));
        engine.run(recoveries);
        faults.negateLookUps();
        faults.pause(Duration.ofSeconds(9));
        engine.run(recoveries);
        assertThat(engine.hasFaulted()).isFalse();
        faults.pause(Duration.ofSeconds(1));
        engine.run(recoveries);
        assertThat(engine.reason()).contains("a known answer came out wrong");
    }

    @Test
    void pausesDuringTheKnownAnswersAreNoFault() {
        faults.pauseAtEveryLook(Duration.ofSeconds(11));
        PeerCases.check(batch(Kind.ECDSA_SIGN, 20), engine::run);
        assertThat(engine.laneOperations()).as(engine.reason()).isEqualTo(20);
    }

    @Test
    void aPauseDoesNotEndTheWarmUp() {
        assumeFalse(TestLanes.EMULATED, "emulated lanes get no warm-up");
        TestLanes paused = new TestLanes();
        paused.pauseAfterNextLook(Duration.ofHours(1));
        Engine other = new Engine(paused.lanes);
        assertThat(other.warmUp().join()).as(other.reason()).isTrue();
    }

    @Test
    void lanesThatAreWrongFromTheStartAreNeverUsed() {
        assumeFalse(TestLanes.EMULATED, "emulated lanes get no warm-up");
        TestLanes broken = new TestLanes();
        broken.negateLookUps();
        Engine other = new Engine(broken.lanes);
        assertThat(other.warmUp().join()).isFalse();
        expectFallback(other, Kind.ECDSA_SIGN, 20, "a known answer came out wrong");
    }

    private void expectFallback(Engine faulty, Kind kind, int size, String check) {
        PeerCases.check(batch(kind, size), faulty::run);
        PeerCases.check(batch(kind, 4), faulty::run);
        assertThat(faulty.hasFaulted()).isTrue();
        assertThat(faulty.lanes()).isZero();
        assertThat(faulty.laneOperations()).isZero();
        assertThat(faulty.warmUp().join()).isFalse();
        assertThat(log).singleElement().satisfies(entry -> {
            assertThat(entry.getLevel()).isEqualTo(Level.SEVERE);
            assertThat(entry.getMessage()).containsPattern(check).doesNotContainPattern("[0-9a-f]{16}");
        });
    }

    private List<Case<?>> batch(Kind kind, int size) {
        return Stream.<Case<?>>generate(() -> cases.next(kind)).limit(size).toList();
    }
}
