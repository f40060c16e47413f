package dev.signmill.pipeline;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.signmill.crypto.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import reactor.core.publisher.Flux;

/**
 * The JSON form of requests and results; docs/wire-format.md has the fields. Decoding never throws for bad input: it
 * gives a {@linkplain Request#refused refused} request, so each line gets its one answer. Thread-safe.
 */
public final class Wire {
    /** The most bytes in one line or record. */
    public static final int MAX_BYTES = 4 << 20;

    private static final HexFormat HEX = HexFormat.of();

    private Wire() {}

    /** One JSON object in UTF-8. */
    public static Request decode(byte[] json) {
        return new LineDecoder(StandardCharsets.UTF_8)
                .decode(json, 0, Math.min(json.length, MAX_BYTES), json.length > MAX_BYTES, 0);
    }

    /**
     * A request for each line that is not blank, in UTF-8, UTF-16 or UTF-32, with any line ends. It reads as it is asked,
     * blocking the asking thread, and holds one line at most. Subscribe once; the stream stays open.
     */
    public static Flux<Request> decodeLines(InputStream in) {
        return Flux.generate(() -> new LineReader(in), (reader, sink) -> {
            try {
                Request request = reader.next();
                if (request == null) {
                    sink.complete();
                } else {
                    sink.next(request);
                }
            } catch (IOException e) {
                sink.error(new UncheckedIOException(e));
            }
            return reader;
        });
    }

    /**
     * One JSON object in UTF-8, with no line end. An id from the wire comes back as it was sent; any other is written as
     * a number if it is a whole one, and else as its {@code toString}.
     */
    public static byte[] encode(Result result) {
        StringBuilder json = new StringBuilder(192).append('{');
        Object id = result.id();
        if (id instanceof WireId sent) {
            if (!sent.json().isEmpty()) {
                json.append("\"id\":").append(sent.json()).append(',');
            }
            if (sent.line() > 0 && result instanceof Result.Failed) {
                json.append("\"line\":").append(sent.line()).append(',');
            }
        } else if (id instanceof Integer || id instanceof Long) {
            json.append("\"id\":").append(id).append(',');
        } else if (id != null) {
            quote(json.append("\"id\":"), id.toString()).append(',');
        }
        return appendOutcome(json, result).append('}').toString().getBytes(StandardCharsets.UTF_8);
    }

    private static StringBuilder appendOutcome(StringBuilder json, Result result) {
        if (result instanceof Result.Signed signed) {
            json.append("\"signature\":\"")
                    .append(HEX.formatHex(signed.signature()))
                    .append('"');
            signed.recoveryId()
                    .ifPresent(recoveryId -> json.append(",\"recoveryId\":").append(recoveryId));
        } else if (result instanceof Result.Verified verified) {
            json.append("\"valid\":").append(verified.isValid());
            json.append(verified.verdict() == Verdict.HIGH_S ? ",\"reason\":\"high_s\"" : "");
        } else if (result instanceof Result.Recovered recovered) {
            json.append("\"publicKey\":\"")
                    .append(recovered.publicKey().toHex())
                    .append('"');
        } else if (result instanceof Result.Failed failed) {
            json.append("\"error\":{\"code\":\"").append(failed.code()).append("\",\"message\":");
            quote(json, failed.message()).append('}');
        }
        return json;
    }

    private static StringBuilder quote(StringBuilder json, String text) {
        JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
        return json.append('"');
    }
}
