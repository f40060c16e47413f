package dev.signmill.pipeline;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.Taproot;
import dev.signmill.crypto.Verdict;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Request} to verify; its result is a {@link Result.Verified}. */
public final class VerifyRequest extends Request {
    private final @Nullable KeyRef key;
    private final byte[] publicKey;
    private final Payload payload;
    private final byte[] signature;
    private Scheme scheme = Scheme.ECDSA;
    private @Nullable SignatureFormat format;
    private byte @Nullable [] merkleRoot;
    private boolean allowHighS;

    VerifyRequest(@Nullable KeyRef key, byte[] publicKey, Payload payload, byte[] signature) {
        this.key = key;
        this.publicKey = publicKey;
        this.payload = payload;
        this.signature = signature;
    }

    /** A copy that verifies by this scheme. For Taproot, the key given is the internal one, and is tweaked. */
    public VerifyRequest withScheme(Scheme scheme) {
        return changed(this, copy -> copy.scheme = scheme);
    }

    /** A copy whose ECDSA signature is in this format. An Ethereum signature is valid only with the right v. */
    public VerifyRequest withFormat(SignatureFormat format) {
        return changed(this, copy -> copy.format = format);
    }

    /** A copy whose Taproot tweak commits to the script tree with this root. */
    public VerifyRequest withMerkleRoot(byte[] merkleRoot) {
        return changed(this, copy -> copy.merkleRoot = merkleRoot.clone());
    }

    /** A copy that accepts an ECDSA signature with a high S, or does not. */
    public VerifyRequest withAllowHighS(boolean allowHighS) {
        return changed(this, copy -> copy.allowHighS = allowHighS);
    }

    @Override
    String op() {
        return "verify";
    }

    @Override
    @Nullable
    KeyRef key() {
        return key;
    }

    @Override
    int size() {
        return payload.size()
                + publicKey.length
                + signature.length
                + (key == null ? 0 : key.name().length());
    }

    @Override
    Plan plan() {
        byte[] bytes = payload.bytesFor(scheme);
        SignRequest.requireOptionsFit(scheme, format, merkleRoot);
        boolean ecdsa = scheme == Scheme.ECDSA;
        Refusal.require(!allowHighS || ecdsa, "allowHighS is for ECDSA only");
        int length = publicKey.length;
        if (key == null && length != 33 && length != 64 && length != 65 && (length != 32 || ecdsa)) {
            throw Refusal.bad("publicKey must be 33, 65 or 64 bytes, or 32 for Schnorr, not " + length);
        }
        if (ecdsa) {
            EcdsaSignature parsed = (format == null ? payload.usualFormat() : format).decode(signature);
            return lease -> ecdsa(encodedKey(lease), bytes, parsed);
        }
        Refusal.requireLength(signature, 64, "a Schnorr signature");
        return lease -> new Step<>(
                scheme == Scheme.TAPROOT
                        ? Taproot.verifying(encodedKey(lease), bytes, signature, merkleRoot)
                        : Schnorr.verifying(encodedKey(lease), bytes, signature),
                this::answer);
    }

    private Step<?> ecdsa(byte[] encoding, byte[] digest, EcdsaSignature parsed) {
        if (parsed instanceof RecoverableSignature withV) {
            return new Step<>(Ecdsa.recovering(digest, withV), signer -> answer(verdictOf(signer, encoding, withV)));
        }
        return new Step<>(Ecdsa.verifying(encoding, digest, parsed), this::answer);
    }

    /** Ethereum judges a signature by the key it recovers, so a wrong v makes it invalid. */
    private static Verdict verdictOf(Optional<NonZeroPoint> signer, byte[] encoding, EcdsaSignature signature) {
        Optional<byte[]> recovered =
                signer.map(point -> encoding.length == 33 ? point.toBytes() : point.toUncompressed());
        if (recovered.isPresent() && Arrays.equals(recovered.get(), encoding)) {
            return signature.hasHighS() ? Verdict.HIGH_S : Verdict.VALID;
        }
        return NonZeroPoint.fromBytes(encoding).isPresent() ? Verdict.INVALID : Verdict.BAD_PUBLIC_KEY;
    }

    private Result answer(Verdict verdict) {
        Refusal.require(verdict != Verdict.BAD_PUBLIC_KEY, "publicKey is not a point on secp256k1");
        return new Result.Verified(this, verdict == Verdict.HIGH_S && allowHighS ? Verdict.VALID : verdict);
    }

    /** 64 bytes are x and y without SEC 1's first byte, as Ethereum writes them. */
    private byte[] encodedKey(@Nullable KeyLease lease) {
        if (lease != null) {
            return lease.publicKey().toUncompressed();
        }
        if (publicKey.length != 64) {
            return publicKey;
        }
        byte[] encoding = new byte[65];
        encoding[0] = 4;
        System.arraycopy(publicKey, 0, encoding, 1, 64);
        return encoding;
    }
}
