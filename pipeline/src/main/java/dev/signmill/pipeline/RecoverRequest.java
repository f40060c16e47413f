package dev.signmill.pipeline;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Refusal;
import org.jspecify.annotations.Nullable;

/** A {@link Request} to find the public key of an ECDSA signature; its result is a {@link Result.Recovered}. */
public final class RecoverRequest extends Request {
    private final Payload payload;
    private final byte[] signature;
    private SignatureFormat format;
    private @Nullable Integer recoveryId;

    RecoverRequest(Payload payload, byte[] signature) {
        this.payload = payload;
        this.signature = signature;
        format = payload.usualFormat(signature);
    }

    /** A copy whose signature is in this format, not the compact one (for typed data, Ethereum's). */
    public RecoverRequest withFormat(SignatureFormat format) {
        return changed(this, copy -> copy.format = format);
    }

    /** A copy with this recovery id, 0 to 3. */
    public RecoverRequest withRecoveryId(int recoveryId) {
        return changed(this, copy -> copy.recoveryId = recoveryId);
    }

    @Override
    String op() {
        return "recover";
    }

    @Override
    int size() {
        return payload.size() + signature.length;
    }

    @Override
    Plan plan() {
        Step<?> step = new Step<>(
                Ecdsa.recovering(payload.bytesFor(Scheme.ECDSA), recoverable()),
                found -> found.isPresent()
                        ? new Result.Recovered(this, found.get())
                        : new Result.Failed(
                                this, ErrorCode.NOT_RECOVERABLE, "no public key fits this signature and recovery id"));
        return lease -> step;
    }

    private RecoverableSignature recoverable() {
        EcdsaSignature parsed = format.decode(signature);
        if (parsed instanceof RecoverableSignature withV) {
            Refusal.require(
                    recoveryId == null || recoveryId == withV.recoveryId(), "recoveryId contradicts the signature's v");
            return withV;
        }
        if (recoveryId == null || recoveryId < 0 || recoveryId > 3) {
            throw Refusal.bad(
                    "recover needs a recoveryId of 0, 1, 2 or 3, or a signature in the format ethereum or bitcoin");
        }
        return parsed.withRecoveryId(recoveryId);
    }
}
