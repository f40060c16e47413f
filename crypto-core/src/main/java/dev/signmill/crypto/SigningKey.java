package dev.signmill.crypto;

import java.security.SecureRandom;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A secret key, which remembers its public key once that has been computed. It never accepts a public key from outside:
 * a Schnorr signature made with the wrong one can reveal the secret.
 *
 * <p>It prints redacted and compares by identity. {@link #secret} is the one way to its value.
 */
public final class SigningKey {
    final NonZeroScalar secret;

    /** Set only by a {@link Workspace} that has derived it. */
    volatile @Nullable NonZeroPoint publicKey;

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
        return known != null ? known : Engine.shared().run(derivingPublicKey());
    }

    /** {@link #publicKey}, for a batch. */
    public Operation<NonZeroPoint> derivingPublicKey() {
        return new KeyDerivation(this);
    }

    /** A new key, secret + tweak; empty if that is zero. Its public key is {@link NonZeroPoint#tweakAdd}. */
    public Optional<SigningKey> tweakAdd(Scalar tweak) {
        return ScalarValue.consume(secret.add(tweak)).map(SigningKey::new);
    }

    /** A new key, secret · tweak. Its public key is this one's times the tweak. */
    public SigningKey tweakMultiply(NonZeroScalar tweak) {
        return new SigningKey(secret.multiply(tweak));
    }

    /** Overwrites the secret; signing with the key afterwards throws {@link IllegalStateException}. */
    public void wipe() {
        secret.wipe();
    }

    @Override
    public String toString() {
        return "SigningKey[redacted]";
    }
}
