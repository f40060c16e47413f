package dev.signmill.server.internal.ethereum;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.server.internal.reply.Json;
import dev.signmill.server.internal.reply.Refused;

/** Ends one JSON-RPC call. Its {@code data.code} is the wire's, for programs to tell refusals apart. */
final class RpcError extends RuntimeException {
    static final int UNREADABLE = -32700;
    static final int INVALID_REQUEST = -32600;
    static final int NO_SUCH_METHOD = -32601;
    static final int INVALID_PARAMS = -32602;
    static final int INTERNAL = -32603;
    static final int REFUSED = -32000;

    private static final long serialVersionUID = 1L;

    private final int number;
    private final Refused reason;

    RpcError(int number, Refused reason) {
        super(reason.text, null, false, false);
        this.number = number;
        this.reason = reason;
    }

    RpcError(int number, String text) {
        this(number, Refused.bad(text));
    }

    static RpcError from(Throwable failure) {
        if (failure instanceof RpcError known) {
            return known;
        }
        if (failure instanceof BadPayloadException) {
            return new RpcError(INVALID_PARAMS, String.valueOf(failure.getMessage()));
        }
        Refused reason = Refused.from(failure);
        return new RpcError(
                switch (reason.status) {
                    case 400, 413 -> INVALID_PARAMS;
                    case 500 -> INTERNAL;
                    default -> REFUSED;
                },
                reason);
    }

    /** For a call that is not in a batch. */
    int status() {
        return number == UNREADABLE || number == INVALID_REQUEST || number == INVALID_PARAMS ? 400 : 200;
    }

    ObjectNode toJson() {
        ObjectNode error = Json.object().put("code", number).put("message", reason.text);
        error.putObject("data").put("code", reason.code);
        return error;
    }
}
