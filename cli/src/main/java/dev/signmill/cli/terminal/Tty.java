package dev.signmill.cli.terminal;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.RandomAccessFile;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The terminal's device, for one question. Closing it, or the end of the process, puts its settings back. */
public final class Tty implements AutoCloseable {
    static final File OWN = new File("/dev/tty");

    private static volatile boolean inUse;

    private final File device;
    private final RandomAccessFile file;
    private @Nullable Thread restorer;
    private String settings = "";

    private Tty(File device) throws FileNotFoundException {
        this.device = device;
        file = new RandomAccessFile(device, "rw");
    }

    /** The process's own terminal, or else the one that is its standard input. */
    public static Tty open() throws IOException {
        Tty tty;
        try {
            tty = new Tty(OWN);
        } catch (FileNotFoundException none) {
            if (!Terminal.isTypedAt()) {
                throw none;
            }
            tty = new Tty(new File("/dev/stdin"));
        }
        inUse = true;
        return tty;
    }

    static boolean isInUse() {
        return inUse;
    }

    /** Stops the echo. The terminal still edits lines, and hands over one at a time. */
    void hideLines() throws IOException {
        change("-echo");
    }

    /** Stops the echo, and hands over each key as it comes: a line has no limit then, and an unfinished one is seen. */
    public void hideEachKey() throws IOException {
        change("-echo", "-icanon", "min", "1", "time", "0");
    }

    private void change(String... changes) throws IOException {
        settings = stty("-g");
        restorer = new Thread(this::restore);
        Runtime.getRuntime().addShutdownHook(restorer);
        stty(changes);
    }

    public void write(String text) throws IOException {
        file.write(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Unbuffered, and closed with this. */
    public InputStream input() throws IOException {
        return new FileInputStream(file.getFD());
    }

    private String stty(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("stty"));
        command.addAll(List.of(arguments));
        Process stty = new ProcessBuilder(command)
                .redirectInput(device)
                .redirectError(Redirect.DISCARD)
                .start();
        try (InputStream out = stty.getInputStream()) {
            String printed = new String(out.readAllBytes(), StandardCharsets.US_ASCII).strip();
            if (stty.waitFor() != 0) {
                throw new IOException("stty failed");
            }
            return printed;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private void restore() {
        try {
            stty(settings);
            write("\n");
        } catch (IOException hungUp) {
            // There is no terminal left to mend.
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            if (restorer != null) {
                restore();
                Runtime.getRuntime().removeShutdownHook(restorer);
            }
        } finally {
            inUse = false;
        }
    }
}
