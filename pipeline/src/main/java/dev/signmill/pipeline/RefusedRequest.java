package dev.signmill.pipeline;

/** See {@link Request#refused}. */
final class RefusedRequest extends Request {
    private final Refusal refusal;

    RefusedRequest(Refusal refusal) {
        this.refusal = refusal;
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
