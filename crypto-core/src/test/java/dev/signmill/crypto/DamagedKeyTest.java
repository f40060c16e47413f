package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.FaultyPath;
import dev.signmill.crypto.support.LongLivedState;
import dev.signmill.crypto.support.LongLivedState.Cell;
import dev.signmill.crypto.testing.Generators;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A key with a flipped bit is refused by whatever needs that bit, and the engine goes on as it was. */
class DamagedKeyTest {
    private static final byte[] ZEROS = new byte[32];

    private final SigningKey key = new Generators(24).key();

    @Test
    void everyBitOfTheSecret() {
        key.publicKey();
        for (Cell cell : cells("key.secret.words")) {
            for (int bit = 0; bit < cell.bits(); bit++) {
                cell.whileFlipped(bit, () -> expectRefusals(key::secret));
            }
            cell.whileFlipped(
                    7,
                    () -> expectRefusals(
                            key::publicKey,
                            () -> key.tweakAdd(Scalar.one()),
                            () -> key.tweakMultiply(Scalar.one()),
                            () -> Taproot.tweak(key, null),
                            () -> Ecdh.sharedX(key, NonZeroPoint.G)));
        }
    }

    @Test
    void everyBitOfThePublicKey() {
        NonZeroPoint point = key.publicKey();
        for (Cell cell : cells("key.publicKey.affine.bytes")) {
            for (int bit = 0; bit < cell.bits(); bit++) {
                cell.whileFlipped(bit, () -> expectRefusals(key::publicKey));
            }
            cell.whileFlipped(
                    0,
                    () -> expectRefusals(
                            point::toBytes,
                            point::toXOnly,
                            point::toUncompressed,
                            point::hasEvenY,
                            point::negate,
                            point::normalize));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theEngineSignsNothingWithItAndStaysOnItsPath(EnginePath path) {
        Operation<byte[]> taproot = Taproot.signing(key, ZEROS, ZEROS, ZEROS);
        byte[] right = path.run(taproot);
        Engine engine = path.engine();
        for (String site : List.of("key.secret.words", "key.publicKey.affine.bytes")) {
            cells(site)
                    .get(0)
                    .whileFlipped(
                            0,
                            () -> expectRefusals(
                                    () -> engine.run(key.derivingPublicKey()),
                                    () -> engine.run(Schnorr.signing(key, ZEROS)),
                                    () -> engine.withVerifyAfterSign().run(Ecdsa.signing(key, ZEROS))));
        }
        for (String part : List.of("root.bytes", "secret.words", "outputKey.affine.bytes")) {
            cells("key.tweaked.entries." + part)
                    .get(0)
                    .whileFlipped(0, () -> expectRefusals(() -> engine.run(taproot)));
        }
        assertThat(path.run(taproot)).isEqualTo(right);
    }

    @Test
    void aPublicKeyThatChangesBetweenTheNonceAndTheChallenge() {
        key.publicKey();
        Cell cell = cells("key.publicKey.affine.bytes").get(0);
        FaultyPath path = new FaultyPath();
        path.afterMultiple = task -> cell.writer().accept(cell.reader().getAsLong() ^ 1);
        Engine engine = new Engine(Lanes.off("a test"), () -> new Workspace(path, Bytes.sha256()));
        expectRefusals(() -> engine.run(Schnorr.signing(key, ZEROS)));
    }

    @Test
    void aWipedKeyThatLosesItsMarkStillSignsNothing() {
        key.wipe();
        assertThat(cells("key.secret.words")).allMatch(cell -> cell.reader().getAsLong() == 0);
        cells("key.secret.wiped").get(0).whileFlipped(0, () -> expectRefusals(() -> Ecdsa.sign(key, ZEROS)));
    }

    private List<Cell> cells(String site) {
        return new LongLivedState().add("key", key).sites().get(site);
    }

    private static void expectRefusals(ThrowingCallable... calls) {
        for (ThrowingCallable call : calls) {
            assertThatIllegalStateException().isThrownBy(call).withMessageContaining("has changed in memory");
        }
    }
}
