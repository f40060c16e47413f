package dev.signmill.pipeline;

import dev.signmill.pipeline.internal.batch.Refusal;

/** See {@link Request#refused}. */
final class RefusedRequest extends Request {
    /** What a refusal as malformed is answered with: whoever could not decode the request may know better. */
    final ErrorCode code;

    private final Refusal refusal;

    RefusedRequest(ErrorCode code, String message) {
        this(code, Refusal.bad(message));
    }

    private RefusedRequest(ErrorCode code, Refusal refusal) {
        this.code = code;
        this.refusal = refusal;
    }

    static RefusedRequest of(Refusal refusal) {
        return new RefusedRequest(ErrorCode.BAD_REQUEST, refusal);
    }

    @Override
    String op() {
        return "unknown";
    }

    @Override
    int size() {
        return refusal.text.length();
    }

    @Override
    Plan plan() {
        throw refusal;
    }
}
