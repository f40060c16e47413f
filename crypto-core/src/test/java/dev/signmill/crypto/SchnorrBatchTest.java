package dev.signmill.crypto;

import static dev.signmill.crypto.support.Peer.LIBSECP;
import static dev.signmill.crypto.support.Peer.concat;
import static dev.signmill.crypto.support.Peer.timesG;
import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.Peer;
import dev.signmill.crypto.testing.Generators;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** BIP-340's batch check says what libsecp256k1 says of each signature. */
class SchnorrBatchTest {
    private static final int FEWEST = SchnorrBatchVerifying.FEWEST;

    private final Generators some = new Generators(33);

    @SuppressWarnings("ArrayRecordComponent")
    private record Signed(byte[] key, byte[] message, byte[] signature) {
        static Signed by(byte[] secret, byte[] message) {
            byte[] key = Arrays.copyOfRange(LIBSECP.pubkeyCreate(secret), 1, 33);
            return new Signed(key, message, LIBSECP.signSchnorr(message, secret, null));
        }

        Signed withS(BigInteger s) {
            return new Signed(key, message, concat(Arrays.copyOf(signature, 32), toBytes(s)));
        }

        BigInteger s() {
            return new BigInteger(1, signature, 32, 32);
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneBadSignatureAnywhereSpoilsAll(EnginePath path) {
        assertThat(verifyAll(path, List.of())).isTrue();
        for (int size : new int[] {1, FEWEST - 1, FEWEST, 257}) {
            List<Signed> all = valid(some, size);
            assertThat(verifyAll(path, all)).isTrue();
            for (int place : new int[] {0, size / 2, size - 1}) {
                assertThat(verifyAll(path, with(all, place, offBy(all.get(place), 1))))
                        .isFalse();
            }
        }
    }

    @Test
    void aLongListIsCutIntoPartsAndNoneIsLeftOut() {
        List<Signed> few = valid(some, 7);
        int size = SchnorrBatchVerifying.MOST + 1;
        List<Signed> all =
                IntStream.range(0, size).mapToObj(i -> few.get(i % 7)).toList();
        Engine engine = EnginePath.LANES.engine();
        long before = engine.laneOperations();
        assertThat(verifyAll(EnginePath.LANES, all)).isTrue();
        assertThat(engine.laneOperations() - before).as("equations").isEqualTo(2);
        for (int place : new int[] {size / 2 - 1, size / 2, size - 1}) {
            assertThat(verifyAll(EnginePath.LANES, with(all, place, offBy(all.get(place), 1))))
                    .isFalse();
        }
    }

    /** With equal weights these would pass; also where one batch of decoding ends and the next begins. */
    @Test
    void errorsThatCancelAreSeen() {
        List<Signed> all = valid(some, 258);
        for (int other : new int[] {1, 256}) {
            List<Signed> forged = with(with(all, 0, offBy(all.get(0), 1)), other, offBy(all.get(other), -1));
            assertThat(verifyAll(EnginePath.LANES, forged)).isFalse();
        }
    }

    @Test
    void pointsThatRepeatOrAreNearG() {
        List<Signed> all = new ArrayList<>();
        for (BigInteger d : List.of(BigInteger.ONE, BigInteger.TWO, Generators.LAMBDA)) {
            all.addAll(Collections.nCopies(FEWEST, Signed.by(toBytes(d), new byte[32])));
            // The nonce is the key, so R is P.
            byte[] x = timesG(d).getAffineXCoord().getEncoded();
            BigInteger even = timesG(d).getAffineYCoord().testBitZero() ? d.negate() : d;
            BigInteger e =
                    new BigInteger(1, TaggedHash.start("BIP0340/challenge").digest(concat(concat(x, x), x)));
            all.add(new Signed(x, x, x).withS(even.add(e.multiply(even)).mod(N)));
        }
        assertThat(all).allMatch(one -> Peer.verifiesSchnorr(one.signature, one.message, one.key));
        assertThat(verifyAll(EnginePath.LANES, all)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void bip340AmongOthers(EnginePath path) {
        List<Signed> all = valid(some, FEWEST);
        List<String> lines = Vectors.lines("bip-0340/test-vectors.csv");
        for (int i = 1; i < lines.size(); i++) {
            String[] row = lines.get(i).split(",", -1);
            Signed one = new Signed(Vectors.hex(row[2]), Vectors.hex(row[4]), Vectors.hex(row[5]));
            assertThat(verifyAll(path, with(all, i, one))).as("case " + row[0]).isEqualTo(row[6].equals("TRUE"));
        }
    }

    @Test
    void everyFormOfAKeyAndNoOtherLength() {
        List<Signed> all = valid(some, FEWEST);
        Signed one = all.get(0);
        NonZeroPoint odd = NonZeroPoint.fromXOnly(one.key).orElseThrow().negate();
        for (byte[] key : List.of(odd.toBytes(), odd.toUncompressed(), new byte[0], new byte[64], new byte[65])) {
            assertThat(verifyAll(EnginePath.LANES, with(all, 0, new Signed(key, one.message, one.signature))))
                    .isEqualTo(NonZeroPoint.fromBytes(key).isPresent());
        }
        for (int length : new int[] {0, 31, 63, 65}) {
            Signed cut = new Signed(one.key, one.message, Arrays.copyOf(one.signature, length));
            assertThat(verifyAll(EnginePath.LANES, with(all, 0, cut))).isFalse();
        }
    }

    @Test
    void thePublicMethodWantsListsOfOneSize() {
        Signed one = valid(some, 1).get(0);
        assertThat(Schnorr.verifyAll(List.of(one.key), List.of(one.message), List.of(one.signature)))
                .isTrue();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Schnorr.verifyAll(List.of(one.key), List.of(one.message), List.of()))
                .withMessageContaining("1 and 1 for 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Schnorr.verifyAll(List.of(one.key), List.of(), List.of(one.signature)));
    }

    /** While the buckets fill, or at the end of their weighing. The scalar path then gives a verdict for each. */
    @ParameterizedTest
    @CsvSource({"30, 0", "99, 0", "30, 1"})
    void aWrongProductChangesNoAnswer(int percent, int error) {
        EnginePath.LANES.engine();
        TestLanes faults = new TestLanes();
        Engine engine = new Engine(TestLanes.turnOn(faults.lanes));
        List<Signed> good = valid(some, 260);
        List<Signed> all = with(good, 259, offBy(good.get(259), error));
        verifyAll(engine, all);
        faults.corruptProduct(faults.countProducts(() -> verifyAll(engine, all)) * percent / 100, 0);
        assertThat(verifyAll(engine, all)).isEqualTo(error == 0);
        assertThat(engine.reason()).contains("a sum of many points is off the curve");
    }

    @Test
    @Tag("soak")
    void aMillionSignatures() {
        IntStream.range(0, Integer.getInteger("soak.results", 10_000_000) / 10 / 1_000)
                .parallel()
                .forEach(seed -> {
                    Generators seeded = new Generators(34_000L + seed);
                    List<Signed> all = valid(seeded, 1 + seeded.below(seeded.below(4) == 0 ? 6_000 : 600));
                    assertThat(verifyAll(EnginePath.LANES, all)).isTrue();
                    Signed one = all.get(seeded.below(all.size()));
                    List.of(one.key, one.message, one.signature).get(seeded.below(3))[seeded.below(32)] ^=
                            (byte) (1 << seeded.below(8));
                    assertThat(verifyAll(EnginePath.LANES, all))
                            .isEqualTo(Peer.verifiesSchnorr(one.signature, one.message, one.key));
                });
    }

    private static List<Signed> valid(Generators some, int count) {
        return Stream.generate(() -> Signed.by(some.nonZeroScalar().toBytes(), some.bytes(32)))
                .limit(count)
                .toList();
    }

    private static Signed offBy(Signed one, int error) {
        return one.withS(one.s().add(BigInteger.valueOf(error)).mod(N));
    }

    private static List<Signed> with(List<Signed> all, int place, Signed one) {
        List<Signed> changed = new ArrayList<>(all);
        changed.set(place, one);
        return changed;
    }

    private static boolean verifyAll(EnginePath path, List<Signed> all) {
        boolean valid = verifyAll(path.engine(), all);
        assertThat(path.engine().hasFaulted()).as(path.engine().reason()).isFalse();
        return valid;
    }

    private static boolean verifyAll(Engine engine, List<Signed> all) {
        return Schnorr.verifyAll(
                engine,
                all.stream().map(Signed::key).toList(),
                all.stream().map(Signed::message).toList(),
                all.stream().map(Signed::signature).toList());
    }
}
