package dev.signmill.pipeline.internal.batch;

/** On its way to becoming a failed result. It has no stack trace: bad requests can come by the million. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What the stages themselves can find wrong. */
    public enum Reason {
        MALFORMED,
        TOO_LARGE,
        NO_STORE,
        STORE_UNOPENED,
        FULL,
        LATE,
        CLOSED,
        DENIED,
        UNAPPROVED,
        OVER_LIMIT,
        UNRECORDED
    }

    public final Reason reason;
    public final String text;

    public Refusal(Reason reason, String text) {
        super(text, null, false, false);
        this.reason = reason;
        this.text = text;
    }

    public static Refusal bad(String text) {
        return new Refusal(Reason.MALFORMED, text);
    }

    public static Refusal tooLarge(String text) {
        return new Refusal(Reason.TOO_LARGE, text);
    }

    public static Refusal closed() {
        return new Refusal(Reason.CLOSED, "the pipeline is closed");
    }

    public static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw bad(otherwise);
        }
    }

    public static void requireLength(byte[] bytes, int length, String field) {
        if (bytes.length != length) {
            throw bad(field + " must be " + length + " bytes, not " + bytes.length);
        }
    }
}
