package dev.signmill.crypto.musig;

import static dev.signmill.crypto.support.Peer.LIBSECP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Taproot;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.testing.Generators;
import fr.acinq.secp256k1.Secp256k1;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** Drawn sessions in which each signer is ours or libsecp256k1's, and both sides check every step. */
class MixedSessionsTest {
    private final Generators draw = new Generators(327);

    /** A signer after the first round. It signs given our session and the binding's. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Signer(byte[] nonce, BiFunction<MusigSession, byte[], byte[]> signing) {}

    @Test
    void agreeAtEveryStep() {
        for (int i = 0; i < 120; i++) {
            List<SigningKey> keys = new ArrayList<>();
            for (int count = 1 + draw.below(5); keys.size() < count; ) {
                keys.add(keys.isEmpty() || draw.below(5) > 0 ? draw.key() : keys.get(draw.below(keys.size())));
            }
            run(keys, draw.bytes(32));
        }
    }

    private void run(List<SigningKey> keys, byte[] message) {
        byte[] cache = new byte[Secp256k1.MUSIG2_PUBLIC_KEYAGG_CACHE_SIZE];
        AggregateKey key = aggregate(keys.stream().map(SigningKey::publicKey).toList(), cache);

        List<Signer> signers = new ArrayList<>();
        for (SigningKey own : keys) {
            boolean mayBeLast = !signers.isEmpty() && signers.size() == keys.size() - 1;
            signers.add(
                    switch (draw.below(mayBeLast ? 3 : 2)) {
                        case 0 -> ours(own, key, message);
                        case 1 -> theirs(own, cache, message);
                        default -> last(own, key, signers, message);
                    });
        }
        List<byte[]> nonces = signers.stream().map(Signer::nonce).toList();
        byte[] sum = LIBSECP.musigNonceAgg(nonces.toArray(byte[][]::new));
        assertThat(MusigSession.aggregateNonces(nonces)).isEqualTo(sum);

        byte[] theirSession = LIBSECP.musigNonceProcess(sum, message, cache);
        MusigSession session = draw.below(2) == 0
                ? MusigSession.of(key, nonces, message)
                : MusigSession.ofAggregateNonce(key, sum, message);
        List<byte[]> partials = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            byte[] partial = signers.get(i).signing().apply(session, theirSession);
            byte[] publicKey = keys.get(i).publicKey().toBytes();
            assertThat(LIBSECP.musigPartialSigVerify(partial, nonces.get(i), publicKey, cache, theirSession))
                    .isOne();
            assertThat(session.verify(i, nonces.get(i), partial)).isTrue();
            byte[] flipped = partial.clone();
            flipped[draw.below(32)] ^= (byte) (1 << draw.below(8));
            assertThat(session.verify(i, nonces.get(i), flipped)).isFalse();
            partials.add(partial);
        }
        byte[] signature = session.aggregate(partials);
        assertThat(signature).isEqualTo(LIBSECP.musigPartialSigAgg(theirSession, partials.toArray(byte[][]::new)));
        assertThat(LIBSECP.verifySchnorr(signature, message, key.publicKey().toXOnly()))
                .isTrue();
    }

    /** With up to three tweaks, which go into the binding's cache too. */
    private AggregateKey aggregate(List<NonZeroPoint> signers, byte[] cache) {
        AggregateKey key = AggregateKey.of(signers);
        byte[][] encoded = signers.stream().map(NonZeroPoint::toBytes).toArray(byte[][]::new);
        assertThat(key.publicKey().toXOnly()).isEqualTo(LIBSECP.musigPubkeyAgg(encoded, cache));
        for (int tweaks = draw.below(4); tweaks > 0; tweaks--) {
            Scalar tweak = draw.scalar();
            NonZeroPoint before = key.publicKey();
            byte[] expected;
            switch (draw.below(3)) {
                case 0 -> {
                    key = key.withPlainTweak(tweak);
                    expected = LIBSECP.musigPubkeyTweakAdd(cache, tweak.toBytes());
                }
                case 1 -> {
                    key = key.withXOnlyTweak(tweak);
                    expected = LIBSECP.musigPubkeyXonlyTweakAdd(cache, tweak.toBytes());
                }
                default -> {
                    byte[] root = draw.bytes(32 * draw.below(2));
                    key = key.withTaprootTweak(root.length == 0 ? null : root);
                    assertThat(key.publicKey()).isEqualTo(Taproot.outputKey(before, root.length == 0 ? null : root));
                    expected =
                            LIBSECP.musigPubkeyXonlyTweakAdd(cache, Hashing.hash("TapTweak", before.toXOnly(), root));
                }
            }
            assertThat(key.publicKey().toUncompressed()).isEqualTo(expected);
        }
        return key;
    }

    private Signer ours(SigningKey own, AggregateKey key, byte[] message) {
        SecretNonce nonce =
                draw.below(2) == 0 ? SecretNonce.generate(own, key, message) : SecretNonce.generate(own.publicKey());
        return new Signer(nonce.publicNonce(), (session, theirs) -> session.sign(own, nonce));
    }

    private Signer last(SigningKey own, AggregateKey key, List<Signer> others, byte[] message) {
        byte[] sum =
                MusigSession.aggregateNonces(others.stream().map(Signer::nonce).toList());
        LastContribution last = LastContribution.sign(own, key, sum, message, draw.below(2) == 0 ? null : message);
        return new Signer(last.publicNonce(), (session, theirs) -> last.partialSignature());
    }

    private Signer theirs(SigningKey own, byte[] cache, byte[] message) {
        byte[] secret = own.secret().toBytes();
        byte[] random = Hashing.hash("never zero", draw.bytes(32));
        byte[] both = LIBSECP.musigNonceGen(random, secret, own.publicKey().toBytes(), message, cache, null);
        int cut = Secp256k1.MUSIG2_SECRET_NONCE_SIZE;
        return new Signer(
                Arrays.copyOfRange(both, cut, both.length),
                (session, theirs) -> LIBSECP.musigPartialSign(Arrays.copyOf(both, cut), secret, cache, theirs));
    }
}
