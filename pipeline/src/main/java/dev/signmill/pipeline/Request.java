package dev.signmill.pipeline;

import dev.signmill.chains.Address;
import dev.signmill.chains.Effect;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Something to sign, verify or recover, with the fields of the wire format. Immutable: each {@code with} method returns a
 * copy. Making one never throws for bad input; the pipeline answers it with a {@link Result.Failed}.
 *
 * <pre>{@code
 * Request.sign("hot", Payload.digest(digest)).withFormat(SignatureFormat.DER).withId(withdrawal)
 * }</pre>
 */
public abstract sealed class Request implements Cloneable
        permits SignRequest, VerifyRequest, RecoverRequest, RefusedRequest {
    // Here and in the subclasses, fields are written only on a copy that nobody has seen yet.
    private @Nullable Object id;
    private @Nullable Duration deadline;

    Request() {}

    /** Signs with a stored key, by ECDSA unless changed. */
    public static SignRequest sign(String key, Payload payload) {
        return sign(KeyRef.of(key), payload);
    }

    /** Signs with a stored key or its HD child, by ECDSA unless changed. */
    public static SignRequest sign(KeyRef key, Payload payload) {
        return new SignRequest(key, payload);
    }

    /** Verifies under a public key of 33, 65 or 64 bytes, 32 for Schnorr, or in SPKI DER. It needs no store. */
    public static VerifyRequest verify(byte[] publicKey, Payload payload, byte[] signature) {
        return new VerifyRequest(null, publicKey.clone(), payload, signature.clone());
    }

    /** Verifies under a public key. It needs no store. */
    public static VerifyRequest verify(NonZeroPoint publicKey, Payload payload, byte[] signature) {
        return verify(publicKey.toUncompressed(), payload, signature);
    }

    /**
     * Verifies that the signer has an Ethereum, TRON or Bitcoin address. It needs no store. Unless changed, a signature of
     * 65 bytes is in the format of that chain's wallets.
     */
    public static VerifyRequest verify(Address address, Payload payload, byte[] signature) {
        return new VerifyRequest(new AddressCheck(address), payload, signature.clone());
    }

    /** Verifies under the public key of a stored key or its HD child, even a disabled one. */
    public static VerifyRequest verify(KeyRef key, Payload payload, byte[] signature) {
        return new VerifyRequest(key, new byte[0], payload, signature.clone());
    }

    /** Finds the public key of an ECDSA signature, which needs a recovery id or the Ethereum or Bitcoin format. */
    public static RecoverRequest recover(Payload payload, byte[] signature) {
        return new RecoverRequest(payload, signature.clone());
    }

    /** A request that could not be decoded. It keeps its place in a stream, and is answered with this failure. */
    public static Request refused(ErrorCode code, String message) {
        return new RefusedRequest(code, message);
    }

    /** A copy that carries any object of yours through to its result. */
    public final Request withId(@Nullable Object id) {
        return changed(this, copy -> copy.id = id);
    }

    /** A copy that fails with {@code DEADLINE_EXCEEDED} if it is not done this long after the pipeline admits it. */
    public final Request withDeadline(Duration deadline) {
        return changed(this, copy -> copy.deadline = deadline);
    }

    /** What {@link #withId} was given, or null. From {@link Wire}, an opaque object that prints as the id's JSON. */
    public final @Nullable Object id() {
        return id;
    }

    /**
     * What signing this would allow, as far as it can be told with no key: a PSBT's change counts as a payment. Verifying
     * and recovering have no effects.
     *
     * @throws IllegalArgumentException with the text of its refusal, if the request is bad whatever the key
     */
    public final List<Effect> effects() {
        try {
            var unused = plan();
        } catch (Refusal refusal) {
            throw new IllegalArgumentException(refusal.text);
        }
        return this instanceof SignRequest sign ? sign.payload().effects() : List.of();
    }

    final @Nullable Duration deadline() {
        return deadline;
    }

    /** The name of the operation on the wire. */
    abstract String op();

    /** The stored key that this needs, if any. */
    @Nullable
    KeyRef key() {
        return null;
    }

    /** Null unless it asks for a signature. The command reaches this by name, through {@code Asks}. */
    @Nullable
    Ask ask() {
        return null;
    }

    /** The bytes that this holds beyond a small fixed amount. */
    abstract int size();

    /** What is left for a worker to do: a {@link Plan}, or a {@link ChainSigning}. */
    interface Work {}

    /** One operation, given the lease on {@link #key} if there is one. */
    interface Plan extends Work {
        Step<?> step(@Nullable KeyLease lease);
    }

    /** On admission. Throws a {@link Refusal} for whatever can be seen to be wrong without the key. */
    abstract Work plan();

    @SuppressWarnings("unchecked") // A clone has the class of its original.
    static <R extends Request> R changed(R original, Consumer<R> change) {
        R copy = (R) ((Request) original).copy();
        change.accept(copy);
        return copy;
    }

    private Request copy() {
        try {
            return (Request) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
