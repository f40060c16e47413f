package dev.signmill.keystore;

import static dev.signmill.keystore.KeyPolicy.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.internal.cache.CachedKey;
import dev.signmill.keystore.internal.cache.KeyCache;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Unsealed keys in memory: which are kept, when they are wiped, and children that are derived together. */
class CacheTest {
    private static final ExtendedKey HD = ExtendedKey.fromSeed(new byte[32]);

    @TempDir
    Path folder;

    private final AtomicLong revision = new AtomicLong();
    private final AtomicBoolean viewIsCurrent = new AtomicBoolean(true);
    private KeyStore store;
    private OpenStore open;

    @BeforeEach
    void create() {
        store = KeyStore.create(folder, TestWrapper.FIRST);
        store.importKey("hd", HD, DEFAULT);
        store.generate("single", KeyKind.SINGLE, DEFAULT);
        open = OpenStore.follow(new StoreFolder(folder), TestWrapper.FIRST, null);
    }

    @AfterEach
    void close() {
        open.close();
        store.close();
    }

    private KeyCache cacheOf(int capacity) {
        return new KeyCache(open, revision::get, viewIsCurrent::get, capacity);
    }

    private static KeyRef child(int index) {
        return KeyRef.of("hd", index + "'");
    }

    private static CachedKey load(KeyCache cache, KeyRef ref) {
        return cache.<CachedKey>loadAll(List.of(ref), key -> key, failure -> {
                    throw failure;
                })
                .get(0);
    }

    private static boolean isWiped(CachedKey key) {
        try {
            key.key.key().secret();
            return false;
        } catch (IllegalStateException wiped) {
            return true;
        }
    }

    @Test
    void anEvictedKeyIsWipedButNeverWhileInUse() {
        KeyCache cache = cacheOf(4);
        CachedKey held = load(cache, child(1));
        CachedKey idle = load(cache, child(2));
        KeyLease returned = new KeyLease(idle);
        returned.close();
        returned.close();
        assertThat(isWiped(idle)).as("still cached").isFalse();

        IntStream.range(6, 60).forEach(i -> load(cache, child(i / 2)).release());
        assertThat(isWiped(idle)).isTrue();
        assertThat(idle.key.extended().chainCode()).containsOnly(0);
        assertThat(cache.find(child(1))).isNull();
        assertThat(isWiped(held)).isFalse();
        held.release();
        assertThat(isWiped(held)).isTrue();
    }

    @Test
    void keysThatAreUsedOnceDisplaceNoneAndAreWipedAtOnce() {
        KeyCache cache = cacheOf(16);
        IntStream.range(0, 15).forEach(i -> load(cache, child(i)).release());
        for (int i = 100; i < 400; i++) {
            CachedKey passing = load(cache, child(i));
            passing.release();
            assertThat(isWiped(passing)).isTrue();
        }
        assertThat(IntStream.range(0, 15).mapToObj(i -> cache.find(child(i)))).doesNotContainNull();
        load(cache, child(399)).release();
        assertThat(cache.find(child(399))).as("asked for again").isNotNull();
    }

    @Test
    void nothingIsServedFromAnOldViewOrRevisionOrAfterClosing() {
        KeyCache cache = cacheOf(16);
        for (Runnable change :
                List.<Runnable>of(() -> viewIsCurrent.set(false), revision::incrementAndGet, cache::close)) {
            viewIsCurrent.set(true);
            CachedKey key = load(cache, child(0));
            assertThat(key.isCurrent()).isTrue();
            change.run();
            assertThat(key.isCurrent()).isFalse();
            assertThat(cache.find(child(0))).isNull();
            assertThat(cache.findAll(List.of(child(0), child(1)), found -> "found", failure -> "failed", "absent"))
                    .containsExactly("absent", "absent");
        }
    }

    @Test
    void aSweepWipesWhatAChangeOrClosingHasMadeStale() {
        KeyCache cache = cacheOf(16);
        for (Runnable change : List.<Runnable>of(revision::incrementAndGet, cache::close)) {
            CachedKey key = load(cache, child(0));
            key.release();
            cache.dropStale();
            assertThat(isWiped(key)).isFalse();
            change.run();
            cache.dropStale();
            assertThat(isWiped(key)).isTrue();
        }
    }

    @Test
    void aKeyThatWasReadBeforeAChangeIsNotKept() {
        // The revision moves on each time that it is read.
        KeyCache cache = new KeyCache(open, revision::incrementAndGet, viewIsCurrent::get, 16);
        CachedKey late = load(cache, KeyRef.of("single"));
        late.release();
        assertThat(isWiped(late)).isTrue();
    }

    @Test
    void childrenOfACachedKeyComeFromMemoryAndEachFailureIsItsOwn() {
        List<KeyRef> refs = IntStream.range(0, 300)
                .mapToObj(i -> KeyRef.of("hd", "44'/" + i % 40 + "'/" + i % 2 + "/" + i % 150))
                .toList();
        assertThat(store.leaseAllIfCached(refs)).containsOnly(Optional.empty());
        store.leaseAll(List.of(KeyRef.of("hd"), KeyRef.of("single"))).forEach(KeyLease::close);

        List<Optional<KeyLease>> leases = store.leaseAllIfCached(
                Stream.concat(refs.stream(), Stream.of(KeyRef.of("single", "0/1"), KeyRef.of("none", "0")))
                        .toList());
        for (int i = 0; i < refs.size(); i++) {
            assertThat(leases.get(i).orElseThrow().publicKey())
                    .isEqualTo(HD.derive(refs.get(i).path()).key().publicKey());
        }
        assertThatThrownBy(leases.get(300).orElseThrow()::publicKey).hasMessageContaining("not an HD key");
        assertThat(leases.get(301)).isEmpty();
    }

    @Test
    void aFlippedBitInAChainCodeGivesNoChild() {
        try (KeyLease parent = store.lease(KeyRef.of("hd", "0'"))) {
            ExtendedKey extended = parent.stored().extended();
            byte[] code = extended.chainCode();
            for (int bit = 0; bit < 256; bit++) {
                code[bit / 8] ^= (byte) (1 << bit % 8);
                List<KeyLease> leases = store.leaseAll(List.of(KeyRef.of("hd", "0'/" + bit), child(1)));
                assertThatIllegalStateException().isThrownBy(leases.get(0)::publicKey);
                assertThat(leases.get(1).publicKey()).isNotNull();
                assertThatIllegalStateException().isThrownBy(extended::toPublicBytes);
                assertThatIllegalStateException().isThrownBy(() -> extended.derive(KeyPath.EMPTY));
                assertThatIllegalStateException().isThrownBy(extended::chainCode);
                code[bit / 8] ^= (byte) (1 << bit % 8);
            }
        }
    }

    static final class FlippedSha512 {
        public static void main(String[] args) throws Exception {
            var field = Class.forName("sun.security.provider.SHA5$SHA512").getDeclaredField("INITIAL_HASHES");
            field.setAccessible(true);
            long[] constants = (long[]) field.get(null);
            KeyRef ref = KeyRef.of("hd", "0/1");
            NonZeroPoint right = HD.derive(ref.path()).key().publicKey();
            try (KeyStore signer = KeyStore.openReadOnly(Path.of(args[0]), TestWrapper.FIRST)) {
                constants[3] ^= 1;
                assertThatIllegalStateException().isThrownBy(() -> signer.lease(ref));
                assertThatIllegalStateException().isThrownBy(() -> HD.derive(ref.path()));
                assertThatIllegalStateException().isThrownBy(() -> ExtendedKey.fromSeed(new byte[32]));
                constants[3] ^= 1;
                System.out.println(
                        "cached nothing wrong: " + signer.lease(ref).publicKey().equals(right));
            }
        }
    }

    @Test
    void aFlippedBitInTheJdksSha512GivesNoChild() throws Exception {
        assertThat(Jvm.run(
                        List.of("--add-opens=java.base/sun.security.provider=ALL-UNNAMED"),
                        FlippedSha512.class,
                        folder))
                .contains("cached nothing wrong: true");
    }

    @Test
    void threadsThatRaceWithEvictionAndChangesGetTheRightKeyUnwipedAndLeaveNoneBehind() {
        KeyCache cache = cacheOf(8);
        List<NonZeroPoint> right = IntStream.range(0, 24)
                .mapToObj(i -> HD.derive(child(i).path()).key().publicKey())
                .toList();
        Queue<CachedKey> seen = new ConcurrentLinkedQueue<>();
        Stream.of(1, 2, 3, 4)
                .map(seed -> CompletableFuture.runAsync(
                        () -> {
                            SplittableRandom random = new SplittableRandom(seed);
                            for (int round = 0; round < 1_500; round++) {
                                int index = random.nextInt(right.size());
                                CachedKey key = load(cache, child(index));
                                revision.addAndGet(random.nextInt(100) == 0 ? 1 : 0);
                                assertThat(SigningKey.of(key.key.key().secret()).publicKey())
                                        .as("seed %d", seed)
                                        .isEqualTo(right.get(index));
                                seen.add(key);
                                key.release();
                            }
                        },
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
        cache.close();
        assertThat(seen).hasSize(6_000).allMatch(CacheTest::isWiped);
    }
}
