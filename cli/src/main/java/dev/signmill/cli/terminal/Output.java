package dev.signmill.cli.terminal;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Standard output, in UTF-8. Unlike {@code System.out}, it does not swallow a failed write. */
public final class Output {
    private static final OutputStream OUT =
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 64 << 10);
    private static boolean broken;

    /** What writes itself to a stream. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private Output() {}

    public static void line(String text) {
        line(text.getBytes(StandardCharsets.UTF_8));
    }

    public static synchronized void line(byte[] bytes) {
        try {
            OUT.write(bytes);
            OUT.write('\n');
        } catch (IOException e) {
            throw failure(e);
        }
    }

    public static synchronized void writeNow(Content content) {
        try {
            content.writeTo(OUT);
            OUT.flush();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    public static synchronized void flush() {
        try {
            if (!broken) {
                OUT.flush();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    public static synchronized Failure failure(IOException e) {
        broken = true;
        return Terminal.resultsGoToAPipe() || String.valueOf(e.getMessage()).contains("pipe")
                ? new Failure(Failure.PIPE_CLOSED, "")
                : Failure.io("write to", "standard output", e);
    }
}
