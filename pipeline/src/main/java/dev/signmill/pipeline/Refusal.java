package dev.signmill.pipeline;

/** On its way to becoming a {@link Result.Failed}. It has no stack trace: bad requests can come by the million. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final ErrorCode code;
    final String text;

    Refusal(ErrorCode code, String text) {
        super(text, null, false, false);
        this.code = code;
        this.text = text;
    }

    static Refusal bad(String text) {
        return new Refusal(ErrorCode.BAD_REQUEST, text);
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw bad(otherwise);
        }
    }

    static void requireLength(byte[] bytes, int length, String field) {
        if (bytes.length != length) {
            throw bad(field + " must be " + length + " bytes, not " + bytes.length);
        }
    }
}
