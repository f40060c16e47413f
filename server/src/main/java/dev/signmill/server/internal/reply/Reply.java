package dev.signmill.server.internal.reply;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** A response: all its bytes, or parts that are made as the client reads. */
public final class Reply {
    public static final String JSON = "application/json";
    public static final String LINES = "application/x-ndjson";
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final byte[] NOTHING = {};

    public final int status;
    public final String type;
    public final byte[] body;
    public final @Nullable Flux<byte[]> parts;

    private Reply(int status, String type, byte[] body, @Nullable Flux<byte[]> parts) {
        this.status = status;
        this.type = type;
        this.body = body;
        this.parts = parts;
    }

    public static Reply json(int status, byte[] body) {
        return new Reply(status, JSON, body, null);
    }

    public static Reply text(int status, String body) {
        return new Reply(status, TEXT, body.getBytes(StandardCharsets.UTF_8), null);
    }

    /** 200. If the parts fail, the response is cut off, so that the client cannot take it for whole. */
    public static Reply inParts(String type, Flux<byte[]> parts) {
        return new Reply(200, type, NOTHING, parts);
    }
}
