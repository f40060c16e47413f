package dev.signmill.pipeline;

import dev.signmill.keystore.KeyRef;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.decode.Field;
import dev.signmill.pipeline.internal.decode.Fields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** See {@link Request#refused}. */
final class RefusedRequest extends Request {
    /** What a refusal as malformed is answered with: whoever could not decode the request may know better. */
    final ErrorCode code;

    private final Refusal refusal;

    /** Of a line that says it is to be signed, for the audit log. */
    private final @Nullable Ask ask;

    RefusedRequest(ErrorCode code, String message) {
        this(code, Refusal.bad(message), null);
    }

    private RefusedRequest(ErrorCode code, Refusal refusal, @Nullable Ask ask) {
        this.code = code;
        this.ask = ask;
        this.refusal = refusal;
    }

    static RefusedRequest of(Refusal refusal, Fields fields) {
        String key = fields.text(Field.KEY);
        boolean signs = "sign".equalsIgnoreCase(fields.text(Field.OP));
        return new RefusedRequest(
                ErrorCode.BAD_REQUEST,
                refusal,
                signs ? new Ask(key == null ? null : KeyRef.of(key), List.of(), null, null) : null);
    }

    @Override
    @Nullable
    Ask ask() {
        return ask;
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
