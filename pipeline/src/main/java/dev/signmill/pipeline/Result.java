package dev.signmill.pipeline;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Verdict;
import java.nio.charset.StandardCharsets;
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

    /** A signature. */
    public static final class Signed extends Result {
        private final byte[] signature;
        private final OptionalInt recoveryId;

        Signed(Request request, byte[] signature, OptionalInt recoveryId) {
            super(request);
            this.signature = signature;
            this.recoveryId = recoveryId;
        }

        /** The bytes, in the format asked for. */
        public byte[] signature() {
            return signature.clone();
        }

        /** Present for ECDSA. */
        public OptionalInt recoveryId() {
            return recoveryId;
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
