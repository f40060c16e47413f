package dev.signmill.pipeline;

import dev.signmill.pipeline.internal.decode.LineDecoder;
import dev.signmill.pipeline.internal.encode.JsonBytes;
import dev.signmill.pipeline.internal.read.LineReader;
import dev.signmill.pipeline.internal.read.Lines;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import reactor.core.publisher.Flux;

/**
 * The JSON form of requests and results; docs/reference/wire-format.md has the fields.
 * Decoding never throws for bad input: it
 * gives a {@linkplain Request#refused refused} request, so each line gets its one answer. Thread-safe.
 */
public final class Wire {
    /** The most bytes in one line or record. */
    public static final int MAX_BYTES = Lines.MAX_BYTES;

    private Wire() {}

    /** One JSON object in UTF-8. */
    public static Request decode(byte[] json) {
        int length = Math.min(json.length, MAX_BYTES);
        return RequestJson.read(LineDecoder.decode(json, 0, length, StandardCharsets.UTF_8, json.length > length), 0);
    }

    /**
     * A request for each line that is not blank, in UTF-8, UTF-16 or UTF-32, with any line ends. It reads as it is asked,
     * blocking the asking thread, and holds one line at most. Subscribe once; the stream stays open. To answer lines
     * with lines, {@link Pipeline#processLines} is faster.
     */
    public static Flux<Request> decodeLines(InputStream in) {
        return Flux.generate(() -> new LineReader(in), (reader, sink) -> {
            try {
                Lines line = reader.next(1);
                if (line == null) {
                    sink.complete();
                } else {
                    sink.next(RequestJson.read(line, 0));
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
        JsonBytes json = ResultJson.write(result, new JsonBytes(ResultJson.USUAL_BYTES));
        return Arrays.copyOf(json.array(), json.length());
    }
}
