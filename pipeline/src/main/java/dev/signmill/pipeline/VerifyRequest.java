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
    private final @Nullable AddressCheck address;
    private final Payload payload;
    private final byte[] signature;
    private Scheme scheme = Scheme.ECDSA;
    private @Nullable SignatureFormat format;
    private byte @Nullable [] merkleRoot;
    private boolean allowHighS;

    VerifyRequest(@Nullable KeyRef key, byte[] publicKey, Payload payload, byte[] signature) {
        this(key, publicKey, null, payload, signature);
    }

    VerifyRequest(AddressCheck address, Payload payload, byte[] signature) {
        this(null, new byte[0], address, payload, signature);
    }

    private VerifyRequest(
            @Nullable KeyRef key, byte[] publicKey, @Nullable AddressCheck address, Payload payload, byte[] signature) {
        this.key = key;
        this.publicKey = publicKey;
        this.address = address;
        this.payload = payload;
        this.signature = signature;
    }

    /** A copy that verifies by this scheme. For Taproot, the key given is the internal one, and is tweaked. */
    public VerifyRequest withScheme(Scheme scheme) {
        return changed(this, copy -> copy.scheme = scheme);
    }

    /** A copy whose ECDSA signature is in this format. An Ethereum or Bitcoin one is valid only with the right recovery id. */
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
        if (address != null) {
            Step<?> step = ecdsa ? ecdsaBy(address, bytes) : taprootBy(address, bytes);
            return lease -> step;
        }
        byte[] given = key == null ? PublicKeyBytes.bare(publicKey, !ecdsa) : publicKey;
        if (ecdsa) {
            EcdsaSignature parsed = (format == null ? payload.usualFormat(signature) : format).decode(signature);
            return lease -> ecdsa(encodedKey(lease, given), bytes, parsed);
        }
        Refusal.requireLength(signature, 64, "a Schnorr signature");
        return lease -> new Step<>(
                scheme == Scheme.TAPROOT
                        ? Taproot.verifying(encodedKey(lease, given), bytes, signature, merkleRoot)
                        : Schnorr.verifying(encodedKey(lease, given), bytes, signature),
                this::answer);
    }

    private Step<?> ecdsaBy(AddressCheck owner, byte[] digest) {
        SignatureFormat usual = signature.length == 65 ? owner.walletFormat() : payload.usualFormat(signature);
        return owner.ecdsa(digest, signature, format == null ? usual : format, this::answer);
    }

    private Step<?> taprootBy(AddressCheck owner, byte[] message) {
        Refusal.require(scheme == Scheme.TAPROOT, "no address gives a key for the scheme schnorr; give publicKey");
        Refusal.require(merkleRoot == null, "merkleRoot does not go with address, which has its key already tweaked");
        Refusal.requireLength(signature, 64, "a Schnorr signature");
        return owner.taproot(message, signature, this::answer);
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

    private static byte[] encodedKey(@Nullable KeyLease lease, byte[] given) {
        return lease == null ? given : lease.publicKey().toUncompressed();
    }
}
