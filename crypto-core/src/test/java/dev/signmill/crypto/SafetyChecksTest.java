package dev.signmill.crypto;

import static dev.signmill.crypto.testing.Generators.N;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.curve.Normalizer;
import dev.signmill.crypto.internal.curve.PointAdder;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.support.FaultyPath;
import dev.signmill.crypto.support.FaultySha256;
import dev.signmill.crypto.support.LongLivedState;
import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** For each check that both paths share, a fault on the scalar path that only this check can see. */
class SafetyChecksTest {
    private static final long[] CONSTANT = Constants.watch(new long[1]);
    private static final byte[] BYTE_CONSTANT = Constants.watch(new byte[16]);
    private static final byte[] ZEROS = new byte[32];

    private final SigningKey key = new Generators(23).key();
    private final FaultyPath path = new FaultyPath();
    private final FaultySha256 sha256 = new FaultySha256();
    private final List<Workspace> made = new ArrayList<>();
    private final Engine engine = new Engine(Lanes.off("a test"), () -> {
        made.add(new Workspace(path, sha256));
        return made.get(made.size() - 1);
    });

    @AfterEach
    void mendConstants() {
        CONSTANT[0] = 0;
        BYTE_CONSTANT[15] = 0;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void pointsOffTheCurve(int size) {
        RecoverableSignature signature = engine.run(Ecdsa.signing(key, ZEROS));
        Consumer<CurveTask> damage = task -> task.point().y().setInt(5);
        path.afterMultiple = damage;
        expect("a multiple of G is off the curve", engine, size, Ecdsa.signing(key, ZEROS));
        expect("a shared point is off the curve", engine, size, Ecdh.agreeing(key, NonZeroPoint.G));
        path.afterCombination = damage;
        expect("a sum of points is off the curve", engine, size, Ecdsa.recovering(ZEROS, signature));
        path.afterRoot = damage;
        expect("does not square back", engine, size, NonZeroPoint.decoding(NonZeroPoint.G.toBytes()));
    }

    @Test
    void pointsOffTheCurveOutsideAPath() {
        NonZeroPoint off = new NonZeroPoint(new Projective<>(Curve.G.x(), FieldElement.one(), FieldElement.one()));
        expect("a computed point is off the curve", off::toBytes);
        expect("a computed point is off the curve", engine, 1, Ecdh.agreeing(key, off));
        List<CurveTask> tasks = List.of(new CurveTask());
        tasks.get(0).point().y().setInt(5);
        expect("a sum of two points is off the curve", () -> new PointAdder().addVar(tasks, tasks));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aNonceThatIsNotTheOneInverted(int size) {
        path.afterMultiple = task -> task.g().add(task.g(), task.g());
        expect("s·k is not z + r·d", engine, size, Ecdsa.signing(key, ZEROS));
    }

    @Test
    void aWrongInverseInARecovery() {
        RecoverableSignature signature = engine.run(Ecdsa.signing(key, ZEROS));
        new LongLivedState()
                .add("inverses", made.get(0).inverses)
                .sites()
                .get("inverses.f.divsteps.e")
                .get(3)
                .whileFlipped(0, () -> expect("does not multiply back", engine, 1, Ecdsa.recovering(ZEROS, signature)));
    }

    @Test
    void anInverseOfZeroIsNotTakenForInfinity() {
        Normalizer normalizer = new Normalizer();
        normalizer.input(0).set(new FieldArithmetic(), Curve.G);
        new LongLivedState()
                .add("normalizer", normalizer)
                .sites()
                .get("normalizer.batch.inverses.size")
                .get(0)
                .whileFlipped(0, () -> expect("look like infinity", () -> normalizer.finish(List.of(new CurveTask()))));
    }

    @Test
    void aZeroROrS() {
        path.afterMultiple =
                moveTo(NonZeroPoint.fromXOnly(Generators.toBytes(N)).orElseThrow());
        expect("s·k is not z + r·d", engine, 1, Ecdsa.signing(key, NonZeroPoint.G.toXOnly()));
        path.afterMultiple = moveTo(NonZeroPoint.G);
        BigInteger rd = new BigInteger(1, NonZeroPoint.G.toXOnly()).multiply(Generators.integer(key.secret()));
        expect(
                "s·k is not z + r·d",
                engine,
                1,
                Ecdsa.signing(key, Generators.toBytes(rd.negate().mod(N))));
    }

    /** No nonce that one can find has such a point. */
    @Test
    void aNoncePointWithAnXAboveNIsNoFault() {
        path.afterMultiple = moveTo(NonZeroPoint.fromXOnly(Generators.toBytes(N.add(BigInteger.TWO)))
                .orElseThrow());
        RecoverableSignature signature = engine.run(Ecdsa.signing(key, ZEROS));
        assertThat(new BigInteger(1, signature.toCompact(), 0, 32)).isEqualTo(2);
        assertThat(signature.recoveryId()).isBetween(2, 3);
    }

    /** A signature hashes its aux, its nonce, and its challenge twice. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aWrongSchnorrChallenge(int hash) {
        corruptHash(hash, bytes -> bytes[9] ^= 1);
        expect("k + e·d came out in two ways", engine, 1, Schnorr.signing(key, ZEROS, ZEROS));
    }

    @Test
    void aZeroSchnorrNonce() {
        corruptHash(1, Bytes::wipe);
        expect("a nonce is zero", engine, 1, Schnorr.signing(key, ZEROS, ZEROS));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aWrongTaprootTweak(int hash) {
        corruptHash(hash, bytes -> bytes[9] ^= 1);
        expect("a tweaked key came out in two ways", engine, 1, Taproot.signing(key, ZEROS, ZEROS, null));
        corruptHash(hash, bytes -> Arrays.fill(bytes, (byte) -1));
        expect("tweak is out of range", engine, 1, Taproot.signing(key, ZEROS, ZEROS, null));
    }

    @Test
    void aHashThatGoesWrongForGoodDuringTheBatch() {
        path.afterMultiple = task -> sha256.breakForGood();
        expect("SHA-256 gives a wrong known answer", engine, 1, Schnorr.signing(key, ZEROS, ZEROS));
    }

    /** As when the JIT replaces the JDK's Java code, and its damaged constants, with the processor's. */
    @Test
    void aHashThatIsWrongUntilTheMiddleOfTheBatch() {
        engine.run(Schnorr.signing(key, ZEROS, ZEROS));
        sha256.breakForGood();
        path.afterMultiple = task -> sha256.mend();
        expect("SHA-256 gives a wrong known answer", engine, 1, Schnorr.signing(key, ZEROS, ZEROS));
    }

    @Test
    void aHashThatIsWrongOnlyForWholeBlocks() {
        sha256.breakWholeBlocks();
        expect("SHA-256 gives a wrong known answer", engine, 1, Schnorr.signing(key, ZEROS, ZEROS));
    }

    /** Counts from the first hash after the known answer that opens a batch. */
    private void corruptHash(int after, Consumer<byte[]> change) {
        sha256.corrupt(after + 1, change);
    }

    @Test
    void whatADigestHoldsBetweenBatchesIsNotUsed() {
        byte[] right = engine.run(Schnorr.signing(key, ZEROS, ZEROS));
        sha256.damageRestingState();
        assertThat(engine.run(Schnorr.signing(key, ZEROS, ZEROS))).isEqualTo(right);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void verifyAfterSignSeesAnotherPointOfTheCurve(int size) {
        engine.run(key.derivingPublicKey());
        path.afterMultiple = moveTo(NonZeroPoint.G);
        expect("does not verify", engine.withVerifyAfterSign(), size, Ecdsa.signing(key, ZEROS));
        expect("does not verify", engine.withVerifyAfterSign(), size, Schnorr.signing(key, ZEROS, ZEROS));
    }

    /** The negated nonce point leaves r and s as they were. */
    @Test
    void verifyAfterSignSeesAWrongRecoveryId() {
        RecoverableSignature right = engine.withVerifyAfterSign().run(Ecdsa.signing(key, ZEROS));
        path.afterMultiple =
                task -> task.point().y().negate(task.point().y(), 1).normalize();
        RecoverableSignature wrong = engine.run(Ecdsa.signing(key, ZEROS));
        assertThat(wrong).isEqualTo(right);
        assertThat(wrong.recoveryId()).isEqualTo(right.recoveryId() ^ 1);
        expect("does not verify", engine.withVerifyAfterSign(), 1, Ecdsa.signing(key, ZEROS));
    }

    @Test
    void verifyAfterSignSeesAHighSAndAFalseOverflow() {
        EcdsaSigning signing = (EcdsaSigning) Ecdsa.signing(key, ZEROS);
        RecoverableSignature right = engine.run(signing);
        byte[] high = right.toCompact();
        System.arraycopy(Generators.toBytes(N.subtract(new BigInteger(1, high, 32, 32))), 0, high, 32, 32);
        for (RecoverableSignature wrong : List.of(
                new RecoverableSignature(high, right.recoveryId() ^ 1), right.withRecoveryId(right.recoveryId() ^ 2))) {
            RecoverableSignature[] signatures = {right, wrong};
            expect(
                    "does not verify",
                    () -> EcdsaSigning.verifyAll(new Workspace(), List.of(signing, signing), signatures));
        }
    }

    @Test
    void noSecretIsLeftForTheVariableTimeChecks() {
        List<Integer> leftOver = new ArrayList<>();
        path.afterRoot = task -> leftOver.add(task.g().isZero() & task.k().isZero());
        engine.withVerifyAfterSign().run(Ecdsa.signing(key, ZEROS));
        assertThat(leftOver).containsExactly(1);
    }

    /** A check before the batch would pass. */
    @Test
    void aConstantThatChangesDuringTheBatchReleasesAndLeavesNothing() {
        List<Scalar> pending = new ArrayList<>();
        path.afterMultiple = task -> {
            CONSTANT[0] = 1L << 63;
            made.get(0).tweaked.forEach(tweak -> pending.add(tweak.entry().secret()));
        };
        expect("a constant has changed", engine, 1, Taproot.signing(key, ZEROS, ZEROS, null));
        assertThat(key.publicKey).isNull();
        assertThat(key.tweaked).isNull();
        assertThat(pending).singleElement().matches(ScalarValue::isWiped);
        assertThat(made.get(0).derived).isEmpty();
        assertThat(made.get(0).tweaked).isEmpty();
        assertThat(sha256.holdsInput()).isFalse();
    }

    @Test
    void aChangedConstantGivesNoKeyOrPointOutsideTheEngine() {
        BYTE_CONSTANT[15] = 1;
        expect("a constant has changed", () -> key.tweakAdd(Scalar.one()));
        expect("a constant has changed", () -> key.tweakMultiply(Scalar.one()));
        expect("a constant has changed", () -> Taproot.outputKey(NonZeroPoint.G, null));
    }

    @Test
    void theSearchForANonceEndsIfAConstantHasChanged() {
        Rfc6979 nonces = new Rfc6979(new Sha256(sha256));
        nonces.start(new ScalarLimbs(), new ScalarLimbs(), ZEROS);
        sha256.corrupt(1, Bytes::wipe);
        CONSTANT[0] = 1;
        expect("a constant has changed", () -> nonces.next(new ScalarLimbs()));
    }

    @Test
    void aWorkspaceIsDroppedAfterAFaultButNotForABadKey() {
        SigningKey wiped = SigningKey.of(Scalar.one());
        wiped.wipe();
        assertThatThrownBy(() -> engine.run(Ecdsa.signing(wiped, ZEROS))).hasMessageContaining("wiped");
        engine.run(Ecdsa.signing(key, ZEROS));
        corruptHash(1, Bytes::wipe);
        expect("a nonce is zero", engine, 1, Schnorr.signing(key, ZEROS, ZEROS));
        assertThat(made).hasSize(1);
        engine.run(Ecdsa.signing(key, ZEROS));
        assertThat(made).hasSize(2);
    }

    private static Consumer<CurveTask> moveTo(NonZeroPoint point) {
        byte[] encoding = point.toUncompressed();
        return task -> {
            task.point().x().setBytes(encoding, 1);
            task.point().y().setBytes(encoding, 33);
        };
    }

    private static void expect(String check, Engine engine, int size, Operation<?> operation) {
        expect(check, () -> engine.run(Collections.nCopies(size, operation)));
    }

    private static void expect(String check, ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(ArithmeticFault.class).hasMessageContaining(check);
    }
}
