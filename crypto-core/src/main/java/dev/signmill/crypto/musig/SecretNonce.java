package dev.signmill.crypto.musig;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.internal.protocol.Temporaries;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One signer's nonce, for one partial signature. Whoever sees it sign twice, or learns it, learns the key. So it cannot be
 * chosen, read, copied or serialized, and the first attempt to sign with it wipes it, whichever thread that is on.
 *
 * <p>It lives in this process alone: after a restart, begin the session again. A snapshot of a running machine does copy it,
 * so never resume one twice.
 */
public final class SecretNonce implements AutoCloseable {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final AtomicLong COUNT = new AtomicLong();

    /** A nonce that has been used or closed was given to sign. */
    public static final class SpentException extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        private SpentException() {
            super("this nonce is spent; begin a new session, with a new nonce from each signer");
        }
    }

    /** Whoever holds these wipes them. */
    record Scalars(NonZeroScalar k1, NonZeroScalar k2) implements AutoCloseable {
        @Override
        public void close() {
            k1.wipe();
            k2.wipe();
        }
    }

    final NonZeroPoint signer;
    final NoncePair points;
    private final AtomicReference<@Nullable Scalars> unused;

    /** Asks for k₁ and k₂ by the indexes 0 and 1, and wipes what it is given. */
    SecretNonce(NonZeroPoint signer, IntFunction<Scalar> k) {
        this.signer = signer;
        try (Temporaries secret = new Temporaries()) {
            NonZeroScalar k1 = secret.of(secret.of(k.apply(0)).toNonZero().orElseThrow());
            NonZeroScalar k2 = secret.of(secret.of(k.apply(1)).toNonZero().orElseThrow());
            List<NonZeroPoint> r = Engine.shared()
                    .run(List.of(
                            secret.keyOf(k1).derivingPublicKey(),
                            secret.keyOf(k2).derivingPublicKey()));
            points = new NoncePair(r.get(0), r.get(1));
            unused = new AtomicReference<>(new Scalars(k1.markSecret(), k2.markSecret()));
        }
    }

    /** A fresh nonce for the signer with this public key, such as a stored key's. It rests on {@code SecureRandom} alone. */
    public static SecretNonce generate(NonZeroPoint signer) {
        return fresh(null, signer, null, null);
    }

    /**
     * A fresh nonce that also depends on the secret key, and on the aggregate key and the message where they are known by now.
     * Those guard against a weak {@code SecureRandom}, and do not bind the nonce to a session.
     */
    public static SecretNonce generate(SigningKey key, @Nullable AggregateKey aggregateKey, byte @Nullable [] message) {
        byte[] x = aggregateKey == null ? null : aggregateKey.publicKey().toXOnly();
        return fresh(key, key.publicKey(), x, message);
    }

    /** The 66 bytes to send to the other signers. They stay readable after the nonce is used. */
    public byte[] publicNonce() {
        return points.toBytes();
    }

    /** Whether it has been used or closed, and so can sign no more. */
    public boolean isSpent() {
        return unused.get() == null;
    }

    /** Wipes it unless it has been used, for a session that is given up. */
    @Override
    public void close() {
        Scalars scalars = unused.getAndSet(null);
        if (scalars != null) {
            scalars.close();
        }
    }

    /** The only way to the scalars. Of all callers, one gets them. */
    Scalars take() {
        Scalars scalars = unused.getAndSet(null);
        if (scalars == null) {
            throw new SpentException();
        }
        return scalars;
    }

    /** The extra input keeps two nonces apart even if the random bytes should repeat. */
    private static SecretNonce fresh(
            @Nullable SigningKey key, NonZeroPoint signer, byte @Nullable [] aggregateX, byte @Nullable [] message) {
        try (Temporaries secret = new Temporaries()) {
            byte[] random = secret.of(new byte[32]);
            RANDOM.nextBytes(random);
            byte[] extra =
                    Hashing.concat(Hashing.eightBytes(COUNT.incrementAndGet()), Hashing.eightBytes(System.nanoTime()));
            return derive(random, key, signer, aggregateX, message, extra);
        }
    }

    /** BIP-327's NonceGen. */
    static SecretNonce derive(
            byte[] random,
            @Nullable SigningKey key,
            NonZeroPoint signer,
            byte @Nullable [] aggregateX,
            byte @Nullable [] message,
            byte[] extra) {
        try (Temporaries secret = new Temporaries()) {
            byte[] seed = key == null ? random : masked(key, random, secret);
            byte[] x = aggregateX == null ? new byte[0] : aggregateX;
            byte[] messageHead = message == null
                    ? new byte[] {0}
                    : Hashing.concat(new byte[] {1}, Hashing.eightBytes(message.length));
            return new SecretNonce(
                    signer,
                    i -> Hashing.scalar(
                            "MuSig/nonce",
                            seed,
                            new byte[] {NoncePair.POINT},
                            signer.toBytes(),
                            new byte[] {(byte) x.length},
                            x,
                            messageHead,
                            message == null ? new byte[0] : message,
                            Hashing.fourBytes(extra.length),
                            extra,
                            new byte[] {(byte) i}));
        }
    }

    /** The key's bytes, xor the hash of the random ones if there are any. */
    static byte[] masked(SigningKey key, byte @Nullable [] random, Temporaries secret) {
        byte[] bytes = secret.of(secret.of(key.secret()).toBytes());
        if (random != null) {
            byte[] mask = secret.of(Hashing.hash("MuSig/aux", random));
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] ^= mask[i];
            }
        }
        return bytes;
    }

    @Override
    public String toString() {
        return isSpent() ? "SecretNonce[spent]" : "SecretNonce[redacted]";
    }
}
