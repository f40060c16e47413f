package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.internal.lanes.LaneSha256;
import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SHA-256 in the lanes against the JDK's, and signing on top of it, with faults in single blocks. */
class LaneHashingTest {
    /** One vector at every width. */
    private static final int BATCH = 8;

    private final Generators some = new Generators(33);
    private final TestLanes faults = new TestLanes();
    private final Engine engine = new Engine(faults.lanes);
    private final Logger logger = Logger.getLogger(Engine.class.getName());

    @BeforeEach
    void compileKernelsAndHushTheLog() {
        EnginePath.LANES.engine();
        logger.setFilter(entry -> false);
    }

    @AfterEach
    void restoreLogging() {
        logger.setFilter(null);
    }

    @Test
    void everyLengthInEveryLane() {
        LaneSha256 lanes = faults.lanes.newSha256();
        int[] started = LaneSha256.buffer(32);
        int[] hashes = LaneSha256.buffer(32);
        byte[] hash = new byte[32];
        for (int length = 0; length <= 193; length++) {
            byte[] block = some.bytes(64);
            int[] messages = LaneSha256.buffer(length);
            byte[][] plain = new byte[LaneSha256.LANES][];
            for (int lane = 0; lane < plain.length; lane++) {
                plain[lane] = some.bytes(length);
                LaneSha256.put(messages, lane, 0, Arrays.copyOf(plain[lane], (length + 3) / 4 * 4));
            }
            lanes.start(started, block);
            lanes.finish(hashes, started, messages, length);
            for (int lane = 0; lane < plain.length; lane++) {
                MessageDigest jdk = Bytes.sha256();
                jdk.update(block);
                LaneSha256.get(hash, hashes, lane);
                assertThat(hash).isEqualTo(jdk.digest(plain[lane]));
            }
        }
    }

    @Test
    void oneMessageOfAnotherLengthAmongDigests() {
        for (int length : new int[] {0, 31, 33, 64}) {
            List<Operation<?>> batch =
                    batch(i -> Schnorr.signing(some.key(), some.bytes(i == 5 ? length : 32), some.bytes(32)));
            assertThat(EnginePath.LANES.<Object>run(batch))
                    .usingRecursiveComparison()
                    .isEqualTo(Engine.scalar().<Object>run(batch));
        }
    }

    /** No digest that one can find has such a candidate. The last block before the closing known answer gives it. */
    @Test
    void aCandidateOutOfRangeIsLeftToTheScalarCodeInEveryLane() {
        TestLanes.turnOn(faults.lanes);
        List<Operation<?>> batch = batch(i -> Ecdsa.signing(some.key(), some.bytes(32)));
        long blocks = faults.countBlocks(() -> engine.run(batch));
        for (int lane = 0; lane < BATCH; lane++) {
            faults.corruptBlock(blocks - 3, lane, -(lane % 2));
            assertThat(engine.<Object>run(batch)).isEqualTo(Engine.scalar().<Object>run(batch));
        }
        assertThat(engine.hasFaulted()).as(engine.reason()).isFalse();
        faults.corruptBlock(blocks - 3, 0, 1);
        assertThat(engine.<Object>run(batch))
                .as("a candidate in range is taken, so the faults hit the candidate")
                .isNotEqualTo(Engine.scalar().<Object>run(batch));
    }

    /** A known answer is two blocks, and a challenge two after one for its tag. A negative place counts from the end. */
    @ParameterizedTest
    @CsvSource({
        "false, 0, 15, known answer",
        "false, -1, 3, known answer",
        "true, 1, 9, known answer",
        "true, -2, 0, known answer",
        "true, -3, 7, two ways",
        "true, -10, 2, two ways"
    })
    void aWrongBlockTurnsTheLanesOff(boolean schnorr, int place, int lane, String check) {
        TestLanes.turnOn(faults.lanes);
        List<Operation<?>> batch = batch(i -> schnorr
                ? Schnorr.signing(some.key(), some.bytes(32), some.bytes(32))
                : Ecdsa.signing(some.key(), some.bytes(32)));
        long blocks = faults.countBlocks(() -> engine.run(batch));
        faults.corruptBlock(Math.floorMod(place, blocks), lane, 1);
        assertThat(engine.<Object>run(batch))
                .usingRecursiveComparison()
                .isEqualTo(Engine.scalar().<Object>run(batch));
        assertThat(engine.reason()).contains(check);
    }

    private static List<Operation<?>> batch(IntFunction<Operation<?>> items) {
        return IntStream.range(0, BATCH).mapToObj(items).toList();
    }
}
