package dev.signmill.crypto;

import static dev.signmill.crypto.support.Peer.LIBSECP;
import static dev.signmill.crypto.support.Peer.concat;
import static dev.signmill.crypto.support.Peer.timesG;
import static dev.signmill.crypto.testing.Generators.LAMBDA;
import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.P;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.internal.lanes.TestKeyTables;
import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.Peer;
import dev.signmill.crypto.support.PeerCases;
import dev.signmill.crypto.support.PeerCases.Case;
import dev.signmill.crypto.support.PeerCases.Kind;
import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.math.ec.ECPoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What random inputs never reach, in every lane position among ordinary items, against libsecp256k1. */
class RareCasesTest {
    /** Past a vector of eight. */
    private static final int POSITIONS = 9;

    private static final List<BigInteger> OUT_OF_RANGE =
            List.of(ZERO, N, N.add(ONE), P, TWO.pow(256).subtract(ONE));

    private final Generators some = new Generators(10);
    private final PeerCases ordinary = new PeerCases(11);
    private final BigInteger u = new BigInteger(1, some.bytes(31));

    /** Keys that are G, its negation, its double and its image under λ, whose tables overlap G's own. */
    private final List<BigInteger> nearG = List.of(ONE, N.subtract(ONE), TWO, LAMBDA, N.subtract(LAMBDA));

    /** Whatever this process's blinding is, its top digits are among these, and so are their doubles. */
    @ParameterizedTest
    @EnumSource
    void scalarsThatAreOnlyTopDigits(EnginePath path) {
        List<BigInteger> scalars = Stream.concat(
                        IntStream.rangeClosed(-30, 30)
                                .mapToObj(d -> BigInteger.valueOf(d).shiftLeft(252)),
                        IntStream.range(-1024, 1024)
                                .mapToObj(d -> BigInteger.valueOf(d).shiftLeft(246)))
                .filter(k -> k.signum() != 0)
                .map(k -> k.mod(N))
                .toList();
        List<SigningKey> keys = scalars.stream()
                .map(k -> SigningKey.fromBytes(toBytes(k)).orElseThrow())
                .toList();
        List<NonZeroPoint> derived =
                path.run(keys.stream().map(SigningKey::derivingPublicKey).toList());
        for (int i = 0; i < keys.size(); i++) {
            NonZeroScalar k = keys.get(i).secret();
            assertThat(derived.get(i).toUncompressed()).isEqualTo(LIBSECP.pubkeyCreate(k.toBytes()));
            assertThat(List.of(NonZeroPoint.G.multiply(k), NonZeroPoint.G.multiply(k.markPublic())))
                    .allSatisfy(point -> assertThat(point.isZero()).isFalse())
                    .containsOnly(derived.get(i));
        }
    }

    @ParameterizedTest
    @EnumSource
    void ecdsaVerification(EnginePath path) {
        List<Case<?>> rare = new ArrayList<>();
        for (BigInteger d : Stream.concat(nearG.stream(), Stream.of(u)).toList()) {
            byte[] key = timesG(d).getEncoded(true);
            for (BigInteger u2 : List.of(ONE, TWO, u)) {
                BigInteger product = u2.multiply(d);
                // The two halves are equal, opposite (infinity), or the half on G is zero (a zero digest).
                for (BigInteger u1 : List.of(product, product.negate(), ZERO, u2)) {
                    ECPoint sum = timesG(u1.add(product));
                    BigInteger r = sum.isInfinity()
                            ? u
                            : sum.getAffineXCoord().toBigInteger().mod(N);
                    BigInteger s = r.multiply(u2.modInverse(N)).mod(N);
                    byte[] digest = toBytes(u1.multiply(s).mod(N));
                    rare.add(PeerCases.verifying(key, digest, signature(r, s)));
                    assertThat(Peer.verifies(signature(r, s.min(N.subtract(s))), digest, key))
                            .isEqualTo(!sum.isInfinity());
                }
            }
        }
        byte[] digest = some.bytes(32);
        byte[] overflowing = signature(xAboveN().subtract(N), u);
        byte[] key = LIBSECP.ecdsaRecover(overflowing, digest, 2);
        assertThat(Peer.verifies(overflowing, digest, key)).isTrue();
        rare.add(PeerCases.verifying(key, digest, overflowing));
        rare.add(PeerCases.verifying(key, digest, signature(xAboveN(), u)));
        for (BigInteger bad : OUT_OF_RANGE) {
            rare.add(PeerCases.verifying(key, digest, signature(bad, u)));
            rare.add(PeerCases.verifying(key, digest, signature(xAboveN().subtract(N), bad)));
            rare.add(PeerCases.verifying(concat(new byte[] {2}, toBytes(bad)), digest, overflowing));
        }
        rare.add(PeerCases.verifying(
                key, digest, signature(xAboveN().subtract(N), u.add(N).mod(TWO.pow(256)))));
        inEveryWay(path, Kind.ECDSA_VERIFY, rare);
    }

    @ParameterizedTest
    @EnumSource
    void recovery(EnginePath path) {
        List<Case<?>> rare = new ArrayList<>();
        for (BigInteger k : Stream.concat(nearG.stream(), Stream.of(u)).toList()) {
            BigInteger r = timesG(k).getAffineXCoord().toBigInteger();
            // With one parity s·R is z·G, and the key is infinity; with the other the halves are equal.
            for (int id = 0; id < 2; id++) {
                rare.add(PeerCases.recovering(toBytes(u.multiply(k).mod(N)), signature(r, u), id));
                rare.add(PeerCases.recovering(toBytes(r.multiply(k).mod(N)), signature(r, r), id));
                rare.add(PeerCases.recovering(new byte[32], signature(r, u), id));
            }
        }
        byte[] digest = some.bytes(32);
        for (int id = 0; id < 4; id++) {
            rare.add(PeerCases.recovering(digest, signature(xAboveN().subtract(N), u), id));
            rare.add(PeerCases.recovering(digest, signature(P.subtract(N).add(ONE), u), id));
            for (BigInteger bad : OUT_OF_RANGE) {
                rare.add(PeerCases.recovering(digest, signature(bad, u), id));
                rare.add(PeerCases.recovering(digest, signature(ONE, bad), id));
            }
        }
        inEveryPosition(path, Kind.RECOVER, rare);
    }

    @ParameterizedTest
    @EnumSource
    void schnorrVerification(EnginePath path) {
        List<Case<?>> rare = new ArrayList<>();
        byte[] message = new byte[32];
        for (BigInteger d : Stream.concat(nearG.stream(), Stream.of(u)).toList()) {
            byte[] key = timesG(d).getAffineXCoord().getEncoded();
            rare.add(PeerCases.verifyingSchnorr(key, message, LIBSECP.signSchnorr(message, toBytes(d), null)));
            for (BigInteger r : List.of(ZERO, ONE)) {
                MessageDigest challenge = TaggedHash.start("BIP0340/challenge");
                BigInteger ed =
                        new BigInteger(1, challenge.digest(concat(concat(toBytes(r), key), message))).multiply(d);
                // s·G − e·P is infinity for one sign, and a doubling for the other.
                rare.add(PeerCases.verifyingSchnorr(key, message, signature(r, ed.mod(N))));
                rare.add(PeerCases.verifyingSchnorr(
                        key, message, signature(r, ed.negate().mod(N))));
            }
        }
        byte[] key = NonZeroPoint.G.toXOnly();
        byte[] good = LIBSECP.signSchnorr(message, toBytes(ONE), null);
        for (BigInteger bad : OUT_OF_RANGE) {
            rare.add(PeerCases.verifyingSchnorr(key, message, concat(toBytes(bad), Arrays.copyOfRange(good, 32, 64))));
            rare.add(PeerCases.verifyingSchnorr(key, message, concat(Arrays.copyOf(good, 32), toBytes(bad))));
            rare.add(PeerCases.verifyingSchnorr(toBytes(bad), message, good));
        }
        inEveryWay(path, Kind.SCHNORR_VERIFY, rare);
    }

    @ParameterizedTest
    @EnumSource
    void signingAndDecoding(EnginePath path) {
        List<Case<?>> signings = new ArrayList<>();
        List<Case<?>> decodings = new ArrayList<>();
        for (BigInteger edge : OUT_OF_RANGE) {
            byte[] digest = toBytes(edge);
            for (BigInteger d : nearG) {
                signings.add(new Case<>(
                        Ecdsa.signing(SigningKey.fromBytes(toBytes(d)).orElseThrow(), digest),
                        ours -> Arrays.equals(ours.toCompact(), LIBSECP.sign(digest, toBytes(d), null)),
                        List.of(digest)));
            }
            decodings.add(PeerCases.decoding(concat(new byte[] {2}, digest)));
        }
        for (BigInteger x : List.of(ONE, P.add(ONE), P.subtract(BigInteger.valueOf(3)), xAboveN())) {
            decodings.add(PeerCases.decoding(concat(new byte[] {3}, toBytes(x))));
        }
        inEveryPosition(path, Kind.ECDSA_SIGN, signings);
        inEveryPosition(path, Kind.DECODE, decodings);
    }

    /** Under keys that never get a table, and under keys that all have one. */
    private void inEveryWay(EnginePath path, Kind kind, List<Case<?>> rare) {
        if (path == EnginePath.SCALAR) {
            inEveryPosition(path, kind, rare);
            return;
        }
        path.engine();
        Engine without = new Engine(TestLanes.turnOn(Lanes.create(), 0));
        inEveryPosition(without::run, 2 * POSITIONS, kind, rare);
        Engine with = new Engine(TestLanes.turnOn(Lanes.create()));
        for (Case<?> item : rare) {
            PeerCases.check(Collections.nCopies(TestKeyTables.OFTEN + TestKeyTables.BATCH, item), with::run);
            PeerCases.check(List.of(item), with::run);
        }
        List<Case<?>> shifted = new ArrayList<>(rare);
        for (int position = 0; position < POSITIONS; position++) {
            shifted.add(0, rare.get(0));
            PeerCases.check(shifted, with::run);
        }
        assertThat(List.of(without, with)).allMatch(engine -> engine.scalarOperations() == 0);
    }

    private void inEveryPosition(EnginePath path, Kind kind, List<Case<?>> rare) {
        inEveryPosition(path::run, path == EnginePath.LANES ? 2 * POSITIONS : 1, kind, rare);
    }

    private void inEveryPosition(
            Function<List<Operation<?>>, List<Object>> runner, int positions, Kind kind, List<Case<?>> rare) {
        List<Case<?>> others = Stream.<Case<?>>generate(() -> ordinary.next(kind))
                .limit(2 * POSITIONS)
                .toList();
        for (Case<?> item : rare) {
            // A refused neighbour leaves its lane to the next item, so go on until every lane is sure to be reached.
            for (int position = 0; position < positions; position++) {
                List<Case<?>> batch = new ArrayList<>(others.subList(0, Math.max(position, 6)));
                batch.add(position, item);
                batch.add(others.get(0));
                PeerCases.check(batch, runner);
            }
            PeerCases.check(List.of(item), runner);
        }
        PeerCases.check(rare, runner);
    }

    /** The least x above n that is on the curve. */
    private static BigInteger xAboveN() {
        BigInteger x = N.add(ONE);
        while (!x.pow(3).add(BigInteger.valueOf(7)).modPow(P.shiftRight(1), P).equals(ONE)) {
            x = x.add(ONE);
        }
        return x;
    }

    private static byte[] signature(BigInteger r, BigInteger s) {
        return concat(toBytes(r), toBytes(s));
    }
}
