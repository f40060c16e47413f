package dev.signmill.crypto.musig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.musig.AggregateKey.Tweaks;
import dev.signmill.crypto.support.LongLivedState;
import dev.signmill.testing.MusigFaults;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** A nonce signs once, and a bad contribution names its signer. */
class MusigMisuseTest {
    private static final byte[] MESSAGE = {1, 2, 3};

    private final List<SigningKey> keys = Stream.of(11, 22, 33)
            .map(secret -> SigningKey.of(NonZeroScalar.fromUnsignedInt(secret)))
            .toList();
    private final AggregateKey key =
            AggregateKey.of(keys.stream().map(SigningKey::publicKey).toList());
    private final List<SecretNonce> nonces =
            key.signers().stream().map(SecretNonce::generate).toList();
    private final List<byte[]> sent =
            nonces.stream().map(SecretNonce::publicNonce).toList();
    private final MusigSession session = MusigSession.of(key, sent, MESSAGE);

    @Test
    void aFaultInOneComputationReleasesNothing() throws ReflectiveOperationException {
        MusigFaults.spoilReads(key, 1);
        assertThatThrownBy(() -> session.sign(keys.get(0), nonces.get(0))).hasMessageContaining("in two ways");
        assertThat(nonces.get(0).isSpent()).isTrue();
    }

    @Test
    void norDoesOneInBothWhereTheNonceCanComeAgain() throws ReflectiveOperationException {
        byte[] others = MusigSession.aggregateNonces(sent.subList(0, 2));
        MusigFaults.spoilReads(key, 2);
        assertThatThrownBy(() -> LastContribution.sign(keys.get(2), key, others, MESSAGE, null))
                .hasMessageContaining("does not verify");
    }

    @Test
    void aNonceSignsOnceAndIsThenZeros() {
        List<LongLivedState.Cell> words = secretWords(nonces.get(0));
        assertThat(nonces.get(0)).hasToString("SecretNonce[redacted]");
        session.sign(keys.get(0), nonces.get(0));

        assertThat(words).allMatch(word -> word.reader().getAsLong() == 0);
        assertThat(nonces.get(0).isSpent()).isTrue();
        assertThat(nonces.get(0).publicNonce()).isEqualTo(sent.get(0));
        for (MusigSession next : List.of(session, MusigSession.of(key, sent, new byte[1]))) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> next.sign(keys.get(0), nonces.get(0)))
                    .withMessageContaining("spent");
        }
    }

    @Test
    void closingOrAFailedUseWipesItToo() {
        List<LongLivedState.Cell> words = new ArrayList<>(secretWords(nonces.get(0)));
        words.addAll(secretWords(nonces.get(1)));
        nonces.get(0).close();
        refused(() -> session.sign(keys.get(2), nonces.get(1)), "another key");

        assertThat(words).allMatch(word -> word.reader().getAsLong() == 0);
        for (int i : List.of(0, 1)) {
            assertThatIllegalStateException().isThrownBy(() -> session.sign(keys.get(i), nonces.get(i)));
        }
    }

    @Test
    void ofThreadsThatRaceForANonceOneSigns() throws Exception {
        int threads = 4;
        byte[] sum = MusigSession.aggregateNonces(sent);
        List<MusigSession> sessions = IntStream.range(0, threads)
                .mapToObj(i -> MusigSession.ofAggregateNonce(key, sum, new byte[i]))
                .toList();
        CyclicBarrier start = new CyclicBarrier(threads);
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            for (int round = 0; round < 300; round++) {
                SecretNonce nonce = SecretNonce.generate(key.signers().get(0));
                List<Callable<Integer>> racers = new ArrayList<>();
                for (MusigSession own : sessions) {
                    racers.add(() -> {
                        start.await();
                        try {
                            assertThat(own.verify(0, nonce.publicNonce(), own.sign(keys.get(0), nonce)))
                                    .isTrue();
                            return 1;
                        } catch (IllegalStateException lost) {
                            assertThat(lost).hasMessageContaining("spent");
                            return 0;
                        }
                    });
                }
                int signed = 0;
                for (Future<Integer> racer : pool.invokeAll(racers)) {
                    signed += racer.get();
                }
                assertThat(signed).isOne();
            }
        } finally {
            pool.shutdownNow();
        }
    }

    @Test
    void noPublicWayChoosesReadsOrCopiesANonce() {
        assertThat(SecretNonce.class).isFinal();
        assertThat(nonces.get(0)).isNotInstanceOfAny(Serializable.class, Cloneable.class);
        assertThat(SecretNonce.class.getConstructors()).isEmpty();
        assertThat(SecretNonce.class.getFields()).isEmpty();
        assertThat(Stream.of(SecretNonce.class.getDeclaredMethods())
                        .filter(method -> Modifier.isPublic(method.getModifiers()))
                        .map(Method::getName))
                .containsExactlyInAnyOrder("generate", "generate", "publicNonce", "isSpent", "close", "toString");
        assertThat(Stream.generate(() -> SecretNonce.generate(keys.get(0), key, MESSAGE))
                        .limit(20)
                        .map(nonce -> HexFormat.of().formatHex(nonce.publicNonce())))
                .doesNotHaveDuplicates();
    }

    @Test
    void aWrongPartialSignatureNamesItsSigner() {
        List<byte[]> partials = signAll(session);
        assertThat(Schnorr.verify(key.publicKey(), MESSAGE, session.aggregate(partials)))
                .isTrue();
        MusigSession blind = MusigSession.ofAggregateNonce(key, MusigSession.aggregateNonces(sent), MESSAGE);
        for (int culprit = 0; culprit < 3; culprit++) {
            List<byte[]> wrong = replaced(partials, culprit, partials.get((culprit + 1) % 3));
            List<byte[]> cut = replaced(partials, culprit, new byte[31]);
            assertThat(blame(() -> session.aggregate(wrong)).signer()).hasValue(culprit);
            assertThat(blame(() -> blind.aggregate(cut)).signer()).hasValue(culprit);
            assertThat(blame(() -> blind.aggregate(wrong)).signer()).isEmpty();
        }
    }

    @Test
    void aSignerCannotPassWithANonceThatTheSessionLacks() {
        SecretNonce other = SecretNonce.generate(key.signers().get(0));
        MusigSession blind = MusigSession.ofAggregateNonce(key, MusigSession.aggregateNonces(sent), MESSAGE);
        byte[] partial = blind.sign(keys.get(0), other);
        assertThat(blind.verify(0, other.publicNonce(), partial)).isTrue();
        assertThat(session.verify(0, other.publicNonce(), partial)).isFalse();
    }

    @Test
    void noncesThatCancelGiveNoSignature() {
        AggregateKey pair = AggregateKey.of(key.signers().subList(0, 2));
        List<SecretNonce> opposite = List.of(
                new SecretNonce(key.signers().get(0), i -> Scalar.fromUnsignedInt(5 + i)),
                new SecretNonce(
                        key.signers().get(1), i -> Scalar.fromUnsignedInt(5 + i).negate()));
        MusigSession doomed = MusigSession.of(
                pair, opposite.stream().map(SecretNonce::publicNonce).toList(), MESSAGE);
        List<byte[]> partials =
                List.of(doomed.sign(keys.get(0), opposite.get(0)), doomed.sign(keys.get(1), opposite.get(1)));
        assertThat(blame(() -> doomed.aggregate(partials))).hasMessageContaining("nonces cancel");
    }

    @Test
    void wrongLengthsAreBlamedAndWrongCountsRefused() {
        for (int length : List.of(0, 65, 67)) {
            byte[] nonce = Arrays.copyOf(sent.get(1), length);
            assertThat(blame(() -> MusigSession.of(key, replaced(sent, 1, nonce), MESSAGE))
                            .signer())
                    .hasValue(1);
            assertThat(blame(() -> MusigSession.ofAggregateNonce(key, nonce, MESSAGE))
                            .signer())
                    .isEmpty();
        }
        List<byte[]> uncompressed = List.of(NonZeroPoint.G.toBytes(), NonZeroPoint.G.toUncompressed());
        assertThat(blame(() -> AggregateKey.fromBytes(uncompressed)).signer()).hasValue(1);
        refused(() -> AggregateKey.of(List.of()), "at least one");
        refused(() -> MusigSession.aggregateNonces(List.of()), "no nonces");
        refused(() -> MusigSession.of(key, sent.subList(0, 2), MESSAGE), "2 for 3");
        refused(() -> session.aggregate(List.of(new byte[32])), "1 for 3");
        refused(() -> key.withTaprootTweak(new byte[31]), "32 bytes");
        refused(() -> LastContribution.sign(keys.get(0), key, sent.get(1), MESSAGE, new byte[5]), "32 bytes");
    }

    @Test
    void noncesInTheWrongOrderAreFoundBeforeSigning() {
        List<byte[]> swapped = new ArrayList<>(sent);
        Collections.swap(swapped, 0, 1);
        refused(() -> MusigSession.of(key, swapped, MESSAGE).sign(keys.get(0), nonces.get(0)), "order of the signers");
    }

    @Test
    void aKeyTellsItsKindOfTweaks() {
        AggregateKey taproot = key.withTaprootTweak(null);
        assertThat(key.tweaks()).isEqualTo(Tweaks.NONE);
        assertThat(taproot.tweaks()).isEqualTo(Tweaks.TAPROOT);
        assertThat(List.of(
                        key.withXOnlyTweak(Scalar.one()),
                        key.withPlainTweak(Scalar.one()).withTaprootTweak(null),
                        taproot.withPlainTweak(Scalar.one()),
                        taproot.withTaprootTweak(null)))
                .allMatch(other -> other.tweaks() == Tweaks.OTHER);
    }

    private List<byte[]> signAll(MusigSession in) {
        return IntStream.range(0, 3)
                .mapToObj(i -> in.sign(keys.get(i), nonces.get(i)))
                .toList();
    }

    /** The memory that holds k₁ and k₂. */
    private static List<LongLivedState.Cell> secretWords(SecretNonce nonce) {
        var sites = new LongLivedState().add("nonce", nonce).sites();
        List<LongLivedState.Cell> words = Stream.of("k1", "k2")
                .flatMap(k -> sites.get("nonce.unused." + k + ".words").stream())
                .toList();
        assertThat(words).isNotEmpty().noneMatch(word -> word.reader().getAsLong() == 0);
        return words;
    }

    private static List<byte[]> replaced(List<byte[]> list, int index, byte[] item) {
        List<byte[]> copy = new ArrayList<>(list);
        copy.set(index, item);
        return copy;
    }

    private static InvalidContributionException blame(ThrowingCallable call) {
        return catchThrowableOfType(InvalidContributionException.class, call);
    }

    private static void refused(ThrowingCallable call, String words) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
    }
}
