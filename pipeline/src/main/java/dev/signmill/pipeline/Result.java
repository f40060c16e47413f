package dev.signmill.pipeline;

import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Verdict;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The one answer to a {@link Request}. Immutable; it prints in the wire format. */
public abstract sealed class Result {
    private final Request request;

    private Result(Request request) {
        this.request = request;
    }

    /** What this answers. */
    public final Request request() {
        return request;
    }

    /** The request's {@linkplain Request#id id}. */
    public final @Nullable Object id() {
        return request.id();
    }

    @Override
    public final String toString() {
        return new String(Wire.encode(this), StandardCharsets.UTF_8);
    }

    /** A signature, or a signed transaction. Texts are as the wire has them, which is as their chain's tools write them. */
    public static final class Signed extends Result {
        private final byte[] signature;
        private final OptionalInt recoveryId;

        /** Null for a digest or a message. */
        final @Nullable Answer chain;

        Signed(Request request, byte[] signature, OptionalInt recoveryId, @Nullable Answer chain) {
            super(request);
            this.signature = signature;
            this.recoveryId = recoveryId;
            this.chain = chain;
        }

        /** The bytes, in the format asked for. None for a PSBT, which holds its signatures. */
        public byte[] signature() {
            return signature.clone();
        }

        /** Present for ECDSA, except in a PSBT. */
        public OptionalInt recoveryId() {
            return recoveryId;
        }

        /** In hex, ready to broadcast: of an Ethereum or TRON transaction, or a PSBT that was finalized and complete. */
        public Optional<String> signedTransaction() {
            return Optional.ofNullable(chain == null ? null : chain.signedTransaction());
        }

        /** Present along with the {@link #signedTransaction}. */
        public Optional<String> transactionId() {
            return Optional.ofNullable(chain == null ? null : chain.transactionId());
        }

        /** The sender of an Ethereum transaction, with its checksum. */
        public Optional<String> from() {
            return Optional.ofNullable(chain == null ? null : chain.from());
        }

        /** The PSBT with the key's signatures: in hex if it came so, and otherwise in base64. */
        public Optional<String> psbt() {
            return signedPsbt().map(Answer.Psbt::encoded);
        }

        /** The indexes of a PSBT's inputs that the key signed; empty for all else. */
        public List<Integer> signedInputs() {
            return signedPsbt().map(Answer.Psbt::signedInputs).orElse(List.of());
        }

        /** False only for a PSBT that needs more before it can be finalized. */
        public boolean isComplete() {
            return signedPsbt().map(Answer.Psbt::complete).orElse(true);
        }

        private Optional<Answer.Psbt> signedPsbt() {
            return Optional.ofNullable(chain == null ? null : chain.psbt());
        }
    }

    /** Whether a signature is valid. A no is an answer, not a failure. */
    public static final class Verified extends Result {
        private final Verdict verdict;

        Verified(Request request, Verdict verdict) {
            super(request);
            this.verdict = verdict;
        }

        /** Whether it is. */
        public boolean isValid() {
            return verdict.isValid();
        }

        /** {@code VALID}, {@code INVALID} or {@code HIGH_S}; a bad public key fails the request. */
        public Verdict verdict() {
            return verdict;
        }
    }

    /** The key that made a signature. */
    public static final class Recovered extends Result {
        private final NonZeroPoint publicKey;

        Recovered(Request request, NonZeroPoint publicKey) {
            super(request);
            this.publicKey = publicKey;
        }

        /** The key. */
        public NonZeroPoint publicKey() {
            return publicKey;
        }
    }

    /** A request that was refused, or could not be done. */
    public static final class Failed extends Result {
        private final ErrorCode code;
        private final String message;

        Failed(Request request, ErrorCode code, String message) {
            super(request);
            this.code = code;
            this.message = message;
        }

        /** For programs. */
        public ErrorCode code() {
            return code;
        }

        /** For people; its wording may change. It holds no secret. */
        public String message() {
            return message;
        }
    }
}
