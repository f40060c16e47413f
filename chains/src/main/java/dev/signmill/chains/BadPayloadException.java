package dev.signmill.chains;

/** Input that will not be signed. The message has the field's path, the cause and the mend. It has no stack trace. */
public final class BadPayloadException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String path;
    private final String problem;

    /**
     * @param path such as {@code ethereumTransaction.accessList[0].address}
     * @param problem the cause, a semicolon and the mend
     */
    public BadPayloadException(String path, String problem) {
        super(path.isEmpty() ? problem : path + ": " + problem);
        this.path = path;
        this.problem = problem;
    }

    /** The field at fault, from the request's own field down. Empty for a value that stands alone. */
    public String path() {
        return path;
    }

    /** The message without the path. */
    public String problem() {
        return problem;
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // It touches nothing.
    public Throwable fillInStackTrace() {
        return this;
    }
}
