package dev.signmill.crypto.support;

import static dev.signmill.crypto.support.Peer.LIBSECP;

import dev.signmill.crypto.Ecdh;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Verdict;
import dev.signmill.crypto.testing.Generators;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Assertions;

/** Seeded operations of every kind, each with libsecp256k1 as the judge of its result. */
public final class PeerCases {
    public enum Kind {
        ECDSA_SIGN,
        SCHNORR_SIGN,
        PUBLIC_KEY,
        ECDH,
        ECDSA_VERIFY,
        RECOVER,
        SCHNORR_VERIFY,
        DECODE
    }

    public record Case<R>(Operation<R> operation, Predicate<R> judge, List<byte[]> inputs) {
        @SuppressWarnings("unchecked")
        void check(Object result, int index) {
            if (!judge.test((R) result)) {
                Assertions.fail("libsecp256k1 disagrees on item " + index + ", a "
                        + operation.getClass().getSimpleName() + " of "
                        + inputs.stream().map(HexFormat.of()::formatHex).toList());
            }
        }
    }

    private final Generators some;

    public PeerCases(long seed) {
        some = new Generators(seed);
    }

    public static void check(List<Case<?>> cases, Function<List<Operation<?>>, List<Object>> runner) {
        List<Object> results =
                runner.apply(cases.stream().<Operation<?>>map(Case::operation).toList());
        Assertions.assertEquals(cases.size(), results.size());
        for (int i = 0; i < cases.size(); i++) {
            cases.get(i).check(results.get(i), i);
        }
    }

    /** Of what there is to verify, recover or decode, a quarter has one bit flipped. */
    public Case<?> next(Kind kind) {
        SigningKey key = some.key();
        byte[] secret = key.secret().toBytes();
        byte[] digest = Generators.toBytes(some.number());
        byte[] aux = some.bytes(32);
        List<byte[]> inputs = List.of(secret, digest, aux);
        return switch (kind) {
            case ECDSA_SIGN -> {
                boolean plain = some.below(4) > 0;
                yield new Case<>(
                        plain ? Ecdsa.signing(key, digest) : Ecdsa.signing(key, digest, aux),
                        ours -> Arrays.equals(ours.toCompact(), LIBSECP.sign(digest, secret, plain ? null : aux))
                                && Arrays.equals(
                                        LIBSECP.ecdsaRecover(ours.toCompact(), digest, ours.recoveryId()),
                                        LIBSECP.pubkeyCreate(secret)),
                        inputs);
            }
            case SCHNORR_SIGN ->
                new Case<>(
                        Schnorr.signing(key, digest, aux),
                        ours -> Arrays.equals(ours, LIBSECP.signSchnorr(digest, secret, aux)),
                        inputs);
            case PUBLIC_KEY ->
                new Case<>(
                        key.derivingPublicKey(),
                        ours -> Arrays.equals(ours.toUncompressed(), LIBSECP.pubkeyCreate(secret)),
                        inputs);
            case ECDH ->
                agreeing(secret, LIBSECP.pubkeyCreate(some.key().secret().toBytes()), some.below(2) == 0);
            case ECDSA_VERIFY -> verifying(encodedKey(secret), digest, damaged(LIBSECP.sign(digest, secret, null)));
            case RECOVER -> recovering(digest, damaged(LIBSECP.sign(digest, secret, null)), some.below(9) % 5 % 4);
            case SCHNORR_VERIFY ->
                verifyingSchnorr(
                        Arrays.copyOfRange(LIBSECP.pubkeyCreate(secret), 1, 33),
                        digest,
                        damaged(LIBSECP.signSchnorr(digest, secret, aux)));
            case DECODE -> decoding(some.below(2) == 0 ? encodedKey(secret) : Peer.concat(new byte[] {3}, digest));
        };
    }

    public static Case<?> agreeing(byte[] secret, byte[] publicKey, boolean hashed) {
        SigningKey key = SigningKey.fromBytes(secret).orElseThrow();
        NonZeroPoint theirs = NonZeroPoint.fromBytes(publicKey).orElseThrow();
        byte[] expected = hashed
                ? LIBSECP.ecdh(secret, publicKey)
                : LIBSECP.pubKeyCompress(LIBSECP.pubKeyTweakMul(publicKey.clone(), secret));
        return new Case<>(
                hashed ? Ecdh.agreeing(key, theirs) : Ecdh.agreeingOnPoint(key, theirs),
                ours -> Arrays.equals(ours, expected),
                List.of(secret, publicKey));
    }

    public static Case<?> verifying(byte[] publicKey, byte[] digest, byte[] signature) {
        EcdsaSignature parsed = EcdsaSignature.fromCompact(signature).orElseThrow();
        return new Case<>(
                Ecdsa.verifying(publicKey, digest, parsed),
                ours -> ours == verdict(publicKey, digest, signature),
                List.of(publicKey, digest, signature));
    }

    private static Verdict verdict(byte[] publicKey, byte[] digest, byte[] signature) {
        if (Peer.verifies(signature, digest, publicKey)) {
            return Verdict.VALID;
        }
        if (Peer.attempt(() -> LIBSECP.pubkeyParse(publicKey)).isEmpty()) {
            return Verdict.BAD_PUBLIC_KEY;
        }
        byte[] low = Peer.attempt(() -> LIBSECP.signatureNormalize(signature).getFirst())
                .orElse(signature);
        return Peer.verifies(low, digest, publicKey) ? Verdict.HIGH_S : Verdict.INVALID;
    }

    public static Case<?> recovering(byte[] digest, byte[] signature, int id) {
        return new Case<>(
                Ecdsa.recovering(
                        digest,
                        EcdsaSignature.fromCompact(signature).orElseThrow().withRecoveryId(id)),
                ours -> Peer.recoversSame(ours, signature, digest, id),
                List.of(digest, signature, new byte[] {(byte) id}));
    }

    public static Case<?> verifyingSchnorr(byte[] xOnly, byte[] message, byte[] signature) {
        return new Case<>(
                Schnorr.verifying(xOnly, message, signature),
                ours -> ours.isValid() == Peer.verifiesSchnorr(signature, message, xOnly),
                List.of(xOnly, message, signature));
    }

    public static Case<?> decoding(byte[] encoding) {
        return new Case<>(
                NonZeroPoint.decoding(encoding),
                ours -> Arrays.equals(
                        ours.map(NonZeroPoint::toUncompressed).orElse(null),
                        Peer.attempt(() -> LIBSECP.pubkeyParse(encoding)).orElse(null)),
                List.of(encoding));
    }

    private byte[] encodedKey(byte[] secret) {
        byte[] full = LIBSECP.pubkeyCreate(secret);
        byte[] encoding = some.below(3) == 0 ? full : LIBSECP.pubKeyCompress(full);
        return some.below(4) == 0 ? damaged(encoding) : encoding;
    }

    /** Spares the first byte: libsecp256k1 reads the hybrid key forms, which Signmill refuses. */
    private byte[] damaged(byte[] bytes) {
        if (some.below(4) == 0) {
            bytes[1 + some.below(bytes.length - 1)] ^= (byte) (1 << some.below(8));
        }
        return bytes;
    }
}
