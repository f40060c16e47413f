package dev.signmill.crypto;

import static dev.signmill.crypto.support.Peer.LIBSECP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.support.PeerCases;
import dev.signmill.crypto.support.PeerCases.Case;
import dev.signmill.crypto.support.PeerCases.Kind;
import dev.signmill.crypto.testing.Generators;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded results equal libsecp256k1's, byte for byte. */
class PeerAgreementTest {
    private static final Kind[] KINDS = Kind.values();

    private final PeerCases cases = new PeerCases(6);

    @ParameterizedTest
    @EnumSource
    void inLanesAtEveryBatchSize(Kind kind) {
        int[] sizes = IntStream.concat(IntStream.rangeClosed(1, 19), IntStream.of(31, 32, 33, 255, 256, 260))
                .toArray();
        for (int size : sizes) {
            List<Case<?>> batch = IntStream.range(0, size)
                    .<Case<?>>mapToObj(i -> cases.next(kind))
                    .toList();
            PeerCases.check(batch, EnginePath.LANES::run);
        }
    }

    @ParameterizedTest
    @EnumSource
    void onTheScalarPath(Kind kind) {
        for (int size : IntStream.concat(IntStream.rangeClosed(1, 19), IntStream.of(257))
                .toArray()) {
            PeerCases.check(
                    IntStream.range(0, size)
                            .<Case<?>>mapToObj(i -> cases.next(kind))
                            .toList(),
                    EnginePath.SCALAR::run);
        }
    }

    @ParameterizedTest
    @EnumSource
    void inMixedBatchesWithVerifyAfterSign(EnginePath path) {
        PeerCases.check(mixed(new Generators(7), 2_000), path.engine().withVerifyAfterSign()::run);
        assertThat(path.engine().hasFaulted()).isFalse();
    }

    @Test
    void onManyThreadsAtOnce() {
        Engine engine = EnginePath.LANES.engine();
        List<Case<?>> shared = mixed(new Generators(8), 200);
        Stream.generate(() -> CompletableFuture.runAsync(
                        () -> PeerCases.check(shared, engine::run), task -> new Thread(task).start()))
                .limit(12)
                .toList()
                .forEach(CompletableFuture::join);
    }

    @ParameterizedTest
    @EnumSource
    void lowRIsGroundAsBitcoinCoreDoes(EnginePath path) {
        Generators some = new Generators(9);
        List<SigningKey> keys =
                IntStream.range(0, 200).mapToObj(i -> some.key()).toList();
        byte[] digest = some.bytes(32);
        List<RecoverableSignature> ours = path.run(IntStream.range(0, keys.size())
                .mapToObj(i -> i % 3 == 0 ? Ecdsa.signing(keys.get(i), digest) : Ecdsa.signingLowR(keys.get(i), digest))
                .toList());
        for (int i = 0; i < keys.size(); i++) {
            byte[] secret = keys.get(i).secret().toBytes();
            byte[] expected = LIBSECP.sign(digest, secret, null);
            byte[] counter = new byte[32];
            while (i % 3 != 0 && expected[0] < 0) {
                counter[0]++;
                expected = LIBSECP.sign(digest, secret, counter);
            }
            assertArrayEquals(expected, ours.get(i).toCompact());
            assertThat(Ecdsa.recover(digest, ours.get(i))).contains(keys.get(i).publicKey());
        }
    }

    /** Two threads, so that the peer's share of the work takes half as long. */
    @Test
    @Tag("soak")
    void tenMillionResults() {
        int batches = Integer.getInteger("soak.results", 10_000_000) / 2_000;
        Engine engine = EnginePath.LANES.engine();
        long before = engine.laneOperations();
        IntStream.range(0, batches).parallel().forEach(seed -> {
            PeerCases seeded = new PeerCases(1_000L + seed);
            Generators some = new Generators(-seed);
            for (int left = 2_000; left > 0; ) {
                Kind kind = KINDS[some.below(KINDS.length)];
                int size = Math.min(left, 1 + some.below(some.below(2) == 0 ? 20 : 300));
                PeerCases.check(
                        IntStream.range(0, size)
                                .<Case<?>>mapToObj(i -> seeded.next(kind))
                                .toList(),
                        engine::run);
                left -= size;
            }
        });
        assertThat(engine.hasFaulted()).as(engine.reason()).isFalse();
        assertThat(engine.laneOperations() - before).isGreaterThan(batches * 1_990L);
    }

    private List<Case<?>> mixed(Generators some, int size) {
        return IntStream.range(0, size)
                .<Case<?>>mapToObj(i -> cases.next(KINDS[some.below(KINDS.length)]))
                .toList();
    }
}
