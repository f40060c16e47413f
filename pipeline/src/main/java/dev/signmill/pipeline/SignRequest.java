package dev.signmill.pipeline;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Taproot;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.authorize.Proposals;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.policy.internal.approvals.Approval;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A {@link Request} to sign; its result is a {@link Result.Signed}. */
public final class SignRequest extends Request {
    private static final int MAX_APPROVAL_CHARS = 256;

    private final KeyRef key;
    private final Payload payload;
    private @Nullable Scheme scheme;
    private @Nullable SignatureFormat format;
    private byte @Nullable [] aux;
    private byte @Nullable [] merkleRoot;
    private boolean lowR;
    private List<String> approvals = List.of();

    SignRequest(KeyRef key, Payload payload) {
        this.key = key;
        this.payload = payload;
    }

    /** A copy that signs by this scheme. */
    public SignRequest withScheme(Scheme scheme) {
        return changed(this, copy -> copy.scheme = scheme);
    }

    /** A copy whose ECDSA signature comes in this format, not the compact one (for typed data, Ethereum's). */
    public SignRequest withFormat(SignatureFormat format) {
        return changed(this, copy -> copy.format = format);
    }

    /** A copy with 32 bytes of BIP-340's auxiliary randomness (else fresh), or RFC 6979's extra data (else none). */
    public SignRequest withAux(byte[] aux) {
        return changed(this, copy -> copy.aux = aux.clone());
    }

    /** A copy whose Taproot tweak commits to the script tree with this root. */
    public SignRequest withMerkleRoot(byte[] merkleRoot) {
        return changed(this, copy -> copy.merkleRoot = merkleRoot.clone());
    }

    /** A copy that grinds ECDSA for a low R, as Bitcoin Core does, or does not. */
    public SignRequest withLowR(boolean lowR) {
        return changed(this, copy -> copy.lowR = lowR);
    }

    /**
     * A copy with up to 16 approvals, for a policy that asks for them. Each is an expiry such as
     * {@code 2030-01-31T12:00:00Z}, a slash, and the hex of an EIP-191 signature over the {@link #approvalText}.
     */
    public SignRequest withApprovals(List<String> approvals) {
        return changed(this, copy -> copy.approvals = List.copyOf(approvals));
    }

    /**
     * What an approver signs, so that a policy allows this very request until then; parts of a second are dropped. It needs
     * {@code signmill-policy}, and no key.
     *
     * @throws IllegalArgumentException if the request is bad whatever the key
     */
    public String approvalText(Instant expires) {
        var unused = effects();
        Ask ask = ask();
        return Approval.text(Proposals.keyOf(ask), Proposals.subject(ask), expires.truncatedTo(ChronoUnit.SECONDS));
    }

    @Override
    Ask ask() {
        ChainPayload chain = payload.chain();
        byte[] bytes = payload.plainBytes();
        return new Ask(key, approvals, chain == null ? null : chain.content, bytes == null ? null : plain(bytes));
    }

    private Ask.Plain plain(byte[] bytes) {
        PartialSigning partial = payload.partial();
        return partial == null
                ? new Ask.Plain(bytes, payload.effects(), scheme == null ? Scheme.ECDSA : scheme, merkleRoot, null)
                : new Ask.Plain(bytes, payload.effects(), partial.scheme(), null, partial.aggregateKey());
    }

    @Override
    String op() {
        return "sign";
    }

    @Override
    KeyRef key() {
        return key;
    }

    @Override
    int size() {
        return payload.size() + key.name().length() + MAX_APPROVAL_CHARS * approvals.size();
    }

    Payload payload() {
        return payload;
    }

    @Override
    Work plan() {
        if (!approvals.isEmpty()) {
            Refusal.require(
                    approvals.size() <= Approval.MAX_PER_REQUEST
                            && approvals.stream().allMatch(one -> one.length() <= MAX_APPROVAL_CHARS),
                    "approvals holds at most 16 strings of 256 characters; drop the expired ones");
        }
        PartialSigning partial = payload.partial();
        if (partial != null) {
            return planFor(partial);
        }
        ChainPayload chain = payload.chain();
        if (chain == null) {
            return planFor(scheme == null ? Scheme.ECDSA : scheme);
        }
        chain.requireOptionsFit(scheme, format, merkleRoot);
        Refusal.require(!isForBitcoinWallets(), "the format bitcoin is for a signed message; leave format out");
        requireAuxFits();
        return new ChainSigning(this, chain, format);
    }

    private Plan planFor(Scheme scheme) {
        byte[] bytes = payload.bytesFor(scheme);
        requireOptionsFit(scheme, format, merkleRoot);
        Refusal.require(!lowR || scheme == Scheme.ECDSA, "lowR is for ECDSA only");
        requireAuxFits();
        if (scheme == Scheme.ECDSA) {
            return lease -> ecdsa(Objects.requireNonNull(lease), bytes);
        }
        return lease -> schnorr(Objects.requireNonNull(lease).key(scheme), bytes);
    }

    private Plan planFor(PartialSigning partial) {
        partial.requireNoFreeTweak();
        Refusal.require(
                (scheme == null || scheme == partial.scheme())
                        && format == null
                        && aux == null
                        && merkleRoot == null
                        && !lowR,
                "a MuSig2 session brings its own scheme, tweak and nonce; leave out scheme, format, aux, merkleRoot and lowR");
        return lease -> partial.step(this, Objects.requireNonNull(lease));
    }

    private void requireAuxFits() {
        Refusal.require(!lowR || aux == null, "lowR and aux contradict each other: grinding sets the extra data");
        if (aux != null) {
            Refusal.requireLength(aux, 32, "aux");
        }
    }

    static void requireOptionsFit(Scheme scheme, @Nullable SignatureFormat format, byte @Nullable [] merkleRoot) {
        Refusal.require(format == null || scheme == Scheme.ECDSA, "format is for ECDSA only");
        if (merkleRoot != null) {
            Refusal.require(scheme == Scheme.TAPROOT, "merkleRoot is for the scheme taproot only");
            Refusal.requireLength(merkleRoot, 32, "merkleRoot");
        }
    }

    Operation<RecoverableSignature> ecdsaSigning(SigningKey signer, byte[] digest) {
        return lowR
                ? Ecdsa.signingLowR(signer, digest)
                : aux == null ? Ecdsa.signing(signer, digest) : Ecdsa.signing(signer, digest, aux);
    }

    /** For one Schnorr signature. */
    byte[] randomness() {
        return aux == null ? FreshBytes.next() : aux;
    }

    /** Whether the signature is written in base64. */
    boolean isForBitcoinWallets() {
        return format == SignatureFormat.BITCOIN;
    }

    private Step<?> ecdsa(KeyLease lease, byte[] digest) {
        SigningKey signer = lease.key(Scheme.ECDSA);
        boolean uncompressed = isForBitcoinWallets() && lease.info().kind() == KeyKind.UNCOMPRESSED;
        SignatureFormat out = format == null ? SignatureFormat.COMPACT : format;
        return new Step<>(
                ecdsaSigning(signer, digest),
                made -> new Result.Signed(
                        this, out.encode(made, uncompressed), OptionalInt.of(made.recoveryId()), null));
    }

    private Step<?> schnorr(SigningKey signer, byte[] message) {
        return new Step<>(
                scheme == Scheme.TAPROOT
                        ? Taproot.signing(signer, message, randomness(), merkleRoot)
                        : Schnorr.signing(signer, message, randomness()),
                made -> new Result.Signed(this, made, OptionalInt.empty(), null));
    }
}
