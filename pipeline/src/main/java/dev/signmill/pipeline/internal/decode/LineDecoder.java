package dev.signmill.pipeline.internal.decode;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** One line's bytes to its fields. It never throws for bad input. Thread-safe. */
public final class LineDecoder {
    private LineDecoder() {}

    /** With {@code tooLong}, the bytes are only the line's start. */
    public static Fields decode(byte[] bytes, int from, int length, Charset charset, boolean tooLong) {
        Fields plain =
                !tooLong && charset.equals(StandardCharsets.UTF_8) ? PlainLine.read(bytes, from, from + length) : null;
        return plain == null ? AnyLine.read(bytes, from, length, charset, tooLong) : plain;
    }
}
