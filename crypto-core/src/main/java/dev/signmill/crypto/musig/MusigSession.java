package dev.signmill.crypto.musig;

import static dev.signmill.crypto.NonZeroPoint.G;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Point;
import dev.signmill.crypto.PublicScalar;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.internal.protocol.Temporaries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The second round, for one key, one set of nonces and one message. Immutable, and it holds no secret: each signer makes
 * the same one. A signer is named by its place in {@link AggregateKey#signers}.
 */
public final class MusigSession {
    private final AggregateKey key;
    private final byte[] message;

    /** One for each signer; none if only their sum is known. */
    private final List<NoncePair> nonces;

    private final PublicScalar b;
    private final NonZeroPoint r;
    private final PublicScalar e;

    MusigSession(AggregateKey key, List<NoncePair> nonces, NoncePair sum, byte[] message) {
        this.key = key;
        this.nonces = nonces;
        this.message = message.clone();
        byte[] q = key.publicKey().toXOnly();
        b = Hashing.scalar("MuSig/noncecoef", sum.toBytes(), q, this.message).markPublic();
        // Nonces that cancel cannot give a signature. With G in their place, each signer can still be checked.
        r = sum.r1().add(sum.r2().multiply(b)).toNonZero().orElse(G);
        e = Hashing.scalar("BIP0340/challenge", r.toXOnly(), q, this.message).markPublic();
    }

    /**
     * From each signer's public nonce, in the order of the signers. The message may have any length.
     *
     * @throws InvalidContributionException for the first nonce that is malformed
     */
    public static MusigSession of(AggregateKey key, List<byte[]> publicNonces, byte[] message) {
        requireOneEach(key, publicNonces, "nonce");
        List<NoncePair> nonces = NoncePair.decodeOrBlame(publicNonces);
        return new MusigSession(key, nonces, NoncePair.sum(nonces), message);
    }

    /**
     * From what a coordinator got from {@link #aggregateNonces}. It need not be trusted: a wrong sum only spoils the session.
     *
     * @throws InvalidContributionException if the sum is malformed
     */
    public static MusigSession ofAggregateNonce(AggregateKey key, byte[] aggregateNonce, byte[] message) {
        return new MusigSession(key, List.of(), NoncePair.decodeSum(aggregateNonce), message);
    }

    /**
     * The sum of one or more public nonces: 66 bytes.
     *
     * @throws InvalidContributionException for the first that is malformed
     */
    public static byte[] aggregateNonces(List<byte[]> publicNonces) {
        return NoncePair.sum(NoncePair.decodeOrBlame(publicNonces)).toBytes();
    }

    /** The key that the signature will be valid under. */
    public AggregateKey key() {
        return key;
    }

    /** What is signed. */
    public byte[] message() {
        return message.clone();
    }

    /**
     * A partial signature of 32 bytes, in constant time. The nonce is wiped, also if this throws.
     *
     * @throws SecretNonce.SpentException if the nonce has been used or closed
     * @throws IllegalArgumentException if the nonce is another key's, or this session lacks the key or the nonce
     */
    public byte[] sign(SigningKey signer, SecretNonce nonce) {
        try (SecretNonce.Scalars k = nonce.take();
                Temporaries secret = new Temporaries()) {
            int place = placeOf(signer.publicKey(), nonce);
            Scalar s = share(k, signer, place, secret);
            if (!s.equals(share(k, signer, place, secret))) {
                throw new ArithmeticFault("a partial signature came out in two ways");
            }
            Constants.requireIntact();
            return s.toBytes();
        }
    }

    /**
     * Whether a signer, who sent this public nonce, made this partial signature. {@link #aggregate} needs no such check first.
     *
     * @throws InvalidContributionException if the nonce is malformed
     */
    public boolean verify(int signer, byte[] publicNonce, byte[] partialSignature) {
        Objects.checkIndex(signer, key.signers().size());
        boolean known = !nonces.isEmpty() && Arrays.equals(nonces.get(signer).toBytes(), publicNonce);
        NoncePair nonce = known
                ? nonces.get(signer)
                : NoncePair.decode(List.of(publicNonce))
                        .get(0)
                        .orElseThrow(() -> new InvalidContributionException(signer, "nonce", NoncePair.MALFORMED));
        Optional<PublicScalar> s = Scalar.fromBytes(partialSignature).map(Scalar::markPublic);
        return (known || nonces.isEmpty()) && s.isPresent() && holds(signer, nonce, s.get());
    }

    /**
     * The BIP-340 signature, verified, from each signer's partial signature in the order of the signers.
     *
     * @throws InvalidContributionException if there is none. It names the first signer at fault; a session from an aggregate
     *     nonce can name only one whose bytes are malformed
     */
    public byte[] aggregate(List<byte[]> partialSignatures) {
        requireOneEach(key, partialSignatures, "partial signature");
        List<PublicScalar> shares = new ArrayList<>();
        for (byte[] partial : partialSignatures) {
            shares.add(Scalar.fromBytes(partial)
                    .orElseThrow(() -> new InvalidContributionException(
                            shares.size(), "partial signature", "is not a number below n in 32 bytes"))
                    .markPublic());
        }
        PublicScalar s = shares.stream().reduce(e.multiply(key.weightOfG()), PublicScalar::add);
        byte[] signature = Hashing.concat(r.toXOnly(), s.toBytes());
        if (Schnorr.verify(key.publicKey(), message, signature)) {
            return signature;
        }
        for (int signer = 0; signer < nonces.size(); signer++) {
            if (!holds(signer, nonces.get(signer), shares.get(signer))) {
                throw new InvalidContributionException(signer, "partial signature", "is wrong for this session");
            }
        }
        throw new InvalidContributionException(
                nonces.isEmpty()
                        ? "the partial signatures make no valid signature; verify each with its signer's nonce"
                        : "the nonces cancel, so a signer chose theirs after seeing the others'; begin a new session");
    }

    /** s = ±(k₁ + b·k₂) + e·a·d. */
    private Scalar share(SecretNonce.Scalars k, SigningKey signer, int place, Temporaries secret) {
        Scalar nonce = secret.of(k.k1().add(secret.of(b.multiply(k.k2()))));
        Scalar response = secret.of(e.multiply(key.weightOf(place)).multiply(secret.of(signer.secret())));
        return secret.of(secret.of(nonce.negateIf(!r.hasEvenY())).add(response));
    }

    /** s·G = ±(R₁ + b·R₂) + e·a·P, solved for R₁ so that the three products share their doublings. */
    private boolean holds(int signer, NoncePair nonce, PublicScalar s) {
        boolean odd = !r.hasEvenY();
        PublicScalar ea = e.multiply(key.weightOf(signer));
        return nonce.r1()
                .equals(Point.sumOfProducts(
                        List.of(s.negateIf(odd), ea.negateIf(!odd), b.negate()),
                        List.of(G, key.signers().get(signer), nonce.r2())));
    }

    private int placeOf(NonZeroPoint signer, SecretNonce nonce) {
        require(signer.equals(nonce.signer), "the nonce was made for another key");
        require(key.signers().contains(signer), "the key is not among the signers of the aggregate key");
        for (int place = 0; place < key.signers().size(); place++) {
            if (key.signers().get(place).equals(signer)
                    && (nonces.isEmpty() || nonces.get(place).equals(nonce.points))) {
                return place;
            }
        }
        throw new IllegalArgumentException(
                "the session has another nonce for this signer; give the nonces in the order of the signers");
    }

    private static void requireOneEach(AggregateKey key, List<byte[]> contributions, String what) {
        if (contributions.size() != key.signers().size()) {
            throw new IllegalArgumentException("each signer needs one " + what + ", but there are "
                    + contributions.size() + " for " + key.signers().size());
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
