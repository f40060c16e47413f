package dev.signmill.crypto;

import static dev.signmill.crypto.support.Peer.LIBSECP;
import static dev.signmill.crypto.support.Peer.concat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.FaultyPath;
import dev.signmill.crypto.support.LongLivedState;
import dev.signmill.crypto.support.LongLivedState.Cell;
import dev.signmill.crypto.testing.Generators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tweaks within a batch, and the ones that a key remembers, against libsecp256k1. */
class TaprootBatchTest {
    private final Generators some = new Generators(25);
    private final SigningKey key = some.key();
    private final byte[] message = some.bytes(32);
    private final byte[][] roots = {null, new byte[32], some.bytes(32)};
    private final FaultyPath watched = new FaultyPath();
    private final Engine engine = new Engine(Lanes.off("a test"), () -> new Workspace(watched, Bytes.sha256()));

    @ParameterizedTest
    @EnumSource
    void anyMixOfKeysAndRootsSignsAndVerifies(EnginePath path) {
        List<SigningKey> keys = Stream.generate(some::key).limit(12).toList();
        for (int size : new int[] {2, 9, 40, 40}) {
            List<Operation<?>> batch = new ArrayList<>();
            List<Object> expected = new ArrayList<>();
            for (int i = 0; i < size; i++) {
                SigningKey signer = keys.get(some.below(keys.size()));
                int pick = some.below(roots.length);
                byte[] signature = peerSignature(signer, roots[pick]);
                byte[] plain = LIBSECP.signSchnorr(message, signer.secret().toBytes(), message);
                byte[] full = LIBSECP.pubkeyCreate(signer.secret().toBytes());
                byte[] internal = List.of(full, LIBSECP.pubKeyCompress(full), Arrays.copyOfRange(full, 1, 33))
                        .get(i % 3);
                batch.addAll(List.of(
                        signing(signer, roots[pick]),
                        Schnorr.signing(signer, message, message),
                        Taproot.verifying(new byte[32], message, signature, roots[pick]),
                        Taproot.verifying(internal, message, signature, roots[pick]),
                        Schnorr.verifying(internal, message, plain),
                        Taproot.verifying(internal, message, signature, roots[(pick + 1) % roots.length]),
                        Taproot.verifying(internal, message, plain, roots[pick])));
                expected.addAll(List.of(signature, plain, Verdict.BAD_PUBLIC_KEY, Verdict.VALID, Verdict.VALID));
                expected.addAll(List.of(Verdict.INVALID, Verdict.INVALID));
            }
            assertThat(path.engine().<Object>run(batch)).containsExactlyElementsOf(expected);
            assertThat(path.engine().hasFaulted()).isFalse();
        }
    }

    @Test
    void newKeysShareTheirBatchesAndKnownOnesNeedOnlyANonce() {
        List<Operation<byte[]>> batch = IntStream.range(0, 10)
                .mapToObj(i -> signing(some.key(), roots[i % 3]))
                .toList();
        engine.run(batch);
        assertThat(watched.multiples).as("internal keys, output keys, nonces").containsExactly(10, 10, 10);
        engine.run(batch);
        assertThat(watched.multiples).containsExactly(10, 10, 10, 10);
    }

    @Test
    void aKeyKeepsTwoTweaksAndWipesEachThatItDrops() {
        engine.run(signing(key, roots[1]));
        List<Cell> dropped = rememberedSecrets();
        engine.run(List.of(signing(key, null), signing(key, roots[2])));
        assertThat(dropped).hasSize(5).allMatch(cell -> cell.reader().getAsLong() == 0);

        watched.multiples.clear();
        engine.run(List.of(signing(key, null), signing(key, roots[2])));
        assertThat(watched.multiples).containsExactly(2);
        List<Cell> kept = rememberedSecrets();
        key.wipe();
        assertThat(kept).hasSize(10).allMatch(cell -> cell.reader().getAsLong() == 0);
        assertThatIllegalStateException()
                .isThrownBy(() -> engine.run(signing(key, null)))
                .withMessageContaining("wiped");
    }

    @Test
    void aKeyWipedWhileItsTweakIsComputedRemembersNothing() {
        key.publicKey();
        watched.afterMultiple = task -> key.wipe();
        engine.run(signing(key, null));
        assertThat(rememberedSecrets()).isNull();
    }

    /** As a reader finds things when another thread is in the middle of replacing the entry, or of wiping the key. */
    @Test
    void aWipedEntryIsComputedAgainAndAWipedSecretIsRefused() {
        engine.run(signing(key, null));
        Scalar wiped = Scalar.one();
        wiped.wipe();
        key.remember(new TweakedKeys.Entry(null, wiped, NonZeroPoint.G));
        assertThat(engine.run(signing(key, null))).isEqualTo(peerSignature(key, null));
        key.secret.wipe();
        assertThatIllegalStateException()
                .isThrownBy(() -> engine.run(signing(key, null)))
                .withMessageContaining("wiped");
    }

    @Test
    void threadsThatPushOutEachOthersRoots() {
        Stream.generate(() -> some.bytes(32))
                .limit(4)
                .map(root -> CompletableFuture.runAsync(
                        () -> {
                            byte[] expected = peerSignature(key, root);
                            for (int i = 0; i < 200; i++) {
                                assertThat(Engine.scalar().run(signing(key, root)))
                                        .isEqualTo(expected);
                            }
                        },
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private Operation<byte[]> signing(SigningKey signer, byte[] root) {
        return Taproot.signing(signer, message, message, root);
    }

    private List<Cell> rememberedSecrets() {
        return new LongLivedState().add("key", key).sites().get("key.tweaked.entries.secret.words");
    }

    private byte[] peerSignature(SigningKey signer, byte[] root) {
        byte[] secret = signer.secret().toBytes();
        byte[] point = LIBSECP.pubkeyCreate(secret);
        byte[] x = Arrays.copyOfRange(point, 1, 33);
        byte[] tweak = TaggedHash.start("TapTweak").digest(root == null ? x : concat(x, root));
        byte[] even = (point[64] & 1) == 0 ? secret : LIBSECP.privKeyNegate(secret);
        return LIBSECP.signSchnorr(message, LIBSECP.privKeyTweakAdd(even, tweak), message);
    }
}
