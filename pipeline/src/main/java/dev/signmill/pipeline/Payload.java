package dev.signmill.pipeline;

import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.crypto.musig.MusigSession;
import dev.signmill.crypto.musig.SecretNonce;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.policy.internal.approvals.Approval;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is signed. Immutable. A message with a hash is hashed at once, on the calling thread, and not kept. No method
 * throws for bad input: the request gets a failed result instead, so that a stream goes on.
 */
public final class Payload {
    /** The longest message that Schnorr signs as it is. */
    static final int MAX_BYTES = 4 << 20;

    private static final byte[] NONE = {};

    private final byte[] bytes;
    private final boolean isDigest;
    private final @Nullable Hash hash;
    private final @Nullable ChainPayload chain;
    private final @Nullable Refusal problem;
    private final @Nullable PartialSigning partial;

    private Payload(
            byte[] bytes,
            boolean isDigest,
            @Nullable Hash hash,
            @Nullable ChainPayload chain,
            @Nullable Refusal problem) {
        this(bytes, isDigest, hash, chain, problem, null);
    }

    private Payload(
            byte[] bytes,
            boolean isDigest,
            @Nullable Hash hash,
            @Nullable ChainPayload chain,
            @Nullable Refusal problem,
            @Nullable PartialSigning partial) {
        this.partial = partial;
        this.bytes = bytes;
        this.isDigest = isDigest;
        this.hash = hash;
        this.chain = chain;
        this.problem = problem;
    }

    /**
     * A transaction, PSBT, authorization or typed data from {@code dev.signmill.chains}. It brings its own hash and scheme.
     * Of these, only typed data can also be verified and recovered.
     */
    public static Payload of(Signable signable) {
        try {
            return of(ChainPayload.of(signable));
        } catch (IllegalArgumentException foreign) {
            return refused(Refusal.bad(String.valueOf(foreign.getMessage())));
        }
    }

    static Payload of(ChainPayload chain) {
        return new Payload(NONE, false, null, chain, null);
    }

    /** Exactly 32 bytes, signed as they are. */
    public static Payload digest(byte[] digest) {
        return digest.length == 32
                ? new Payload(digest.clone(), true, null, null, null)
                : refused(Refusal.bad("digest must be 32 bytes, not " + digest.length));
    }

    /** The hash of a message. */
    public static Payload message(byte[] message, Hash hash) {
        return hashed(hash.digest(message), hash, message);
    }

    /** The hash of all that is left in a stream, within the limits of {@link Hash#digest(InputStream)}. */
    public static Payload message(InputStream message, Hash hash) throws IOException {
        PushbackInputStream whole = new PushbackInputStream(message, Approval.START.length());
        byte[] start = whole.readNBytes(Approval.START.length());
        whole.unread(start);
        return hashed(hash.digest(whole), hash, start);
    }

    /** An approval is a bare digest, or a caller who may sign messages with an approver's key could approve its own requests. */
    private static Payload hashed(byte[] digest, Hash hash, byte[] start) {
        boolean isApproval = hash == Hash.EIP191
                && new String(start, 0, Math.min(start.length, Approval.START.length()), StandardCharsets.ISO_8859_1)
                        .equals(Approval.START);
        return new Payload(digest, true, isApproval ? null : hash, null, null);
    }

    /** A message of up to 4 MiB, for Schnorr to sign as it is. ECDSA never guesses a hash. */
    public static Payload message(byte[] message) {
        return message.length <= MAX_BYTES
                ? new Payload(message.clone(), false, null, null, null)
                : refused(Refusal.tooLarge("a message without a hash holds at most 4 MiB; give a hash"));
    }

    /** The hash of a text's UTF-8. */
    public static Payload text(String text, Hash hash) {
        return isUnicode(text) ? message(text.getBytes(StandardCharsets.UTF_8), hash) : notUnicode();
    }

    /** A text's UTF-8, for Schnorr to sign as it is. */
    public static Payload text(String text) {
        return isUnicode(text) ? message(text.getBytes(StandardCharsets.UTF_8)) : notUnicode();
    }

    /**
     * A MuSig2 session, in which the stored key makes a partial signature of 32 bytes with a nonce for its public key. That
     * counts as the scheme {@code TAPROOT} if the aggregate key has the Taproot tweak, and {@code SCHNORR} if it has no tweak;
     * other tweaks are refused. Under a policy it is {@code raw}.
     *
     * <p>The nonce signs once, so this payload does too. A request that a rule or the store refuses leaves the nonce unspent.
     */
    public static Payload musig(MusigSession session, SecretNonce nonce) {
        byte[] message = session.message();
        return message.length <= MAX_BYTES
                ? new Payload(message, false, null, null, null, new PartialSigning(session, nonce))
                : refused(Refusal.tooLarge("a session's message holds at most 4 MiB; sign its hash"));
    }

    private static boolean isUnicode(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i)) && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
                return false;
            }
        }
        return true;
    }

    private static Payload notUnicode() {
        return refused(
                Refusal.bad("text holds half of a surrogate pair, which has no UTF-8; send the bytes as message"));
    }

    private static Payload refused(Refusal problem) {
        return new Payload(NONE, false, null, null, problem);
    }

    /** Not a copy. */
    byte[] bytesFor(Scheme scheme) {
        if (problem != null) {
            throw problem;
        }
        Refusal.require(
                partial == null, "a MuSig2 session can only be signed; its own verify checks a partial signature");
        if (chain != null) {
            return chain.digestToCheck(scheme);
        }
        Refusal.require(
                isDigest || scheme != Scheme.ECDSA,
                "ECDSA never guesses the hash: give hash as sha256, sha256d, keccak256, eip191 or bitcoin, or give a digest");
        return bytes;
    }

    /** Not a copy. Null for a transaction, and for what is refused. */
    byte @Nullable [] plainBytes() {
        return problem == null && chain == null ? bytes : null;
    }

    /** Null for a digest or a message. */
    @Nullable
    ChainPayload chain() {
        return chain;
    }

    /** Null unless this is a MuSig2 session. */
    @Nullable
    PartialSigning partial() {
        return partial;
    }

    /** Of a signature that is verified or recovered, if the request names none. */
    SignatureFormat usualFormat(byte[] signature) {
        if (hash == Hash.BITCOIN && signature.length == 65) {
            return SignatureFormat.BITCOIN;
        }
        return chain == null ? SignatureFormat.COMPACT : SignatureFormat.ETHEREUM;
    }

    List<Effect> effects() {
        if (chain != null) {
            return chain.content.effects();
        }
        if (hash == Hash.EIP191 || hash == Hash.BITCOIN) {
            return List.of(new Effect.Message(hash == Hash.BITCOIN ? Chain.BITCOIN : Chain.ETHEREUM));
        }
        return List.of(new Effect.Raw());
    }

    int size() {
        return chain != null ? chain.content.size() : bytes.length + (partial == null ? 0 : partial.size());
    }
}
