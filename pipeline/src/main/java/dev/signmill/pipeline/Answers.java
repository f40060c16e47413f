package dev.signmill.pipeline;

import dev.signmill.pipeline.internal.encode.JsonBytes;
import java.io.IOException;
import java.io.OutputStream;

/** The answers to one or more lines, from {@link Pipeline#processLines}: JSON Lines in UTF-8, each with its LF. Immutable. */
public final class Answers {
    private final byte[] bytes;
    private final int length;
    private final int count;
    private final int failures;

    Answers(JsonBytes json, int count, int failures) {
        bytes = json.array();
        length = json.length();
        this.count = count;
        this.failures = failures;
    }

    /** How many answers there are. */
    public int count() {
        return count;
    }

    /** How many of them are errors. */
    public int failures() {
        return failures;
    }

    /** Writes them in one call, and does not flush. */
    public void writeTo(OutputStream out) throws IOException {
        out.write(bytes, 0, length);
    }
}
