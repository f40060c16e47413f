package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A secret key, which remembers its public key once that has been computed. It never accepts a public key from outside:
 * a Schnorr signature made with the wrong one can reveal the secret.
 *
 * <p>The secret and all that is remembered carry checksums: once a bit of one has flipped in memory, whatever needs it
 * throws {@link IllegalStateException}.
 *
 * <p>It prints redacted and compares by identity. {@link #secret} is the one way to its value.
 */
public final class SigningKey {
    private static final AtomicReferenceFieldUpdater<SigningKey, TweakedKeys> TWEAKED =
            AtomicReferenceFieldUpdater.newUpdater(SigningKey.class, TweakedKeys.class, "tweaked");

    final NonZeroScalar secret;

    /** Set only by a {@link Workspace} that has derived it. */
    volatile @Nullable NonZeroPoint publicKey;

    /** Made on the first Taproot signature, which most keys never give. */
    volatile @Nullable TweakedKeys tweaked;

    /** Takes a secret scalar over. */
    SigningKey(NonZeroScalar secret) {
        this.secret = secret;
    }

    /** A key with a secret copy of the scalar. */
    public static SigningKey of(NonZeroScalar secret) {
        return new SigningKey(secret.markSecret());
    }

    /** A new key. */
    public static SigningKey random(SecureRandom random) {
        return new SigningKey(NonZeroScalar.random(random));
    }

    /** Empty unless there are 32 bytes and their value is in [1, n − 1]. Nothing is ever reduced. */
    public static Optional<SigningKey> fromBytes(byte[] secret) {
        return Scalar.fromBytes(secret).flatMap(ScalarValue::consume).map(SigningKey::new);
    }

    /** As {@link #fromBytes}, from 64 hex digits. Pass a {@code CharBuffer} to be able to wipe them. */
    public static Optional<SigningKey> fromHex(CharSequence secret) {
        return Hex.parse(secret, SigningKey::fromBytes);
    }

    /** A copy of the secret, for the caller to wipe. */
    public NonZeroScalar secret() {
        return secret.markSecret();
    }

    /** The public key, computed on first use. */
    public NonZeroPoint publicKey() {
        NonZeroPoint known = publicKey;
        if (known == null) {
            return Engine.shared().run(derivingPublicKey());
        }
        requireIntact(known, new ScalarLimbs(), new byte[PointEncoding.COORDINATES]);
        return known;
    }

    /** {@link #publicKey}, for a batch. */
    public Operation<NonZeroPoint> derivingPublicKey() {
        return new KeyDerivation(this);
    }

    /** A new key, secret + tweak; empty if that is zero. Its public key is {@link NonZeroPoint#tweakAdd}. */
    public Optional<SigningKey> tweakAdd(Scalar tweak) {
        return ScalarValue.consume(secret.add(tweak)).map(SigningKey::computed);
    }

    /** A new key, secret · tweak. Its public key is this one's times the tweak. */
    public SigningKey tweakMultiply(NonZeroScalar tweak) {
        return computed(secret.multiply(tweak));
    }

    /** Overwrites the secret, and the Taproot keys made from it; signing afterwards throws {@link IllegalStateException}. */
    public void wipe() {
        secret.wipe();
        TweakedKeys known = tweaked;
        if (known != null) {
            known.wipe();
        }
    }

    /** Takes the entry over. A wipe marks the secret first and this looks at it last, so one of the two sees the other. */
    void remember(TweakedKeys.Entry entry) {
        TWEAKED.updateAndGet(this, known -> known == null ? new TweakedKeys() : known)
                .put(entry);
        if (ScalarValue.isWiped(secret)) {
            wipe();
        }
    }

    /** Refuses a damaged secret or public key. A wiped key still tells the public key that it knows. */
    void requireIntact(NonZeroPoint known, ScalarLimbs scratch, byte[] pointScratch) {
        ScalarValue.readUnlessWiped(secret, scratch);
        scratch.clear();
        known.coordinatesTo(pointScratch);
    }

    /** Takes over the result of arithmetic modulo n, unless n has been damaged. */
    private static SigningKey computed(NonZeroScalar secret) {
        try {
            Constants.requireIntact();
        } catch (ArithmeticFault fault) {
            secret.wipe();
            throw fault;
        }
        return new SigningKey(secret);
    }

    @Override
    public String toString() {
        return "SigningKey[redacted]";
    }
}
