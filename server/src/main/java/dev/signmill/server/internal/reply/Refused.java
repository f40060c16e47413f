package dev.signmill.server.internal.reply;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.signmill.keystore.StoreException;
import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.PipelineClosedException;
import dev.signmill.server.internal.threads.Log;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.RejectedExecutionException;

/** Ends a request with a status and an error in the wire's form. */
public final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public final int status;
    public final String code;
    public final String text;

    /** For what the pipeline has no code for. */
    public Refused(int status, String code, String text) {
        super(text, null, false, false);
        this.status = status;
        this.code = code;
        this.text = text;
    }

    public Refused(ErrorCode code, String text) {
        this(statusOf(code), code.toString(), text);
    }

    public static Refused bad(String text) {
        return new Refused(ErrorCode.BAD_REQUEST, text);
    }

    public static Refused timeout(String text) {
        return new Refused(408, "timeout", text);
    }

    public static Refused overloaded(String what) {
        return new Refused(ErrorCode.OVERLOADED, "this caller has its share of " + what + "; try again with fewer");
    }

    public static Refused stopping() {
        return new Refused(ErrorCode.CLOSED, "the server is stopping; send what has no answer yet to another");
    }

    /** The same words for a key that is absent and for one that the caller may not see. */
    public static Refused unknownKey() {
        return new Refused(ErrorCode.UNKNOWN_KEY, "there is no such key");
    }

    /** Whatever went wrong, as a caller may see it. A store's own words can name other callers' keys. */
    public static Refused from(Throwable failure) {
        if (failure instanceof Refused refused) {
            return refused;
        }
        if (failure instanceof PipelineClosedException || failure instanceof RejectedExecutionException) {
            return stopping();
        }
        if (failure instanceof StoreException store) {
            return switch (store.reason()) {
                case UNKNOWN_KEY -> unknownKey();
                case NOT_PERMITTED -> new Refused(ErrorCode.NOT_PERMITTED, String.valueOf(store.getMessage()));
                default -> new Refused(ErrorCode.INTERNAL, "the store cannot be read; 'signmill store check' says why");
            };
        }
        Log.fault("a request failed inside the server", failure);
        return new Refused(ErrorCode.INTERNAL, "the server failed; its log says where");
    }

    public static int statusOf(ErrorCode code) {
        return switch (code) {
            case BAD_REQUEST, NOT_RECOVERABLE -> 400;
            case KEY_DISABLED, NOT_PERMITTED, DENIED, APPROVAL_REQUIRED, LIMIT_EXCEEDED -> 403;
            case UNKNOWN_KEY -> 404;
            case TOO_LARGE -> 413;
            case OVERLOADED -> 429;
            case INTERNAL -> 500;
            case CLOSED -> 503;
            case DEADLINE_EXCEEDED -> 504;
        };
    }

    /** One line of JSON, with its end. */
    public byte[] line() {
        String message = String.valueOf(JsonStringEncoder.getInstance().quoteAsString(text));
        return ("{\"error\":{\"code\":\"" + code + "\",\"message\":\"" + message + "\"}}\n")
                .getBytes(StandardCharsets.UTF_8);
    }

    public Reply reply() {
        return Reply.json(status, line());
    }
}
