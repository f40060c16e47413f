package dev.signmill.cli.input;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.SecretBytes;
import dev.signmill.cli.terminal.Terminal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A shell line that prints a secret. No message repeats the line or its output, as either may hold one. The JDK keeps
 * what a process printed last in a buffer that cannot be wiped.
 *
 * @param option names it in messages
 */
record SecretCommand(String option, String line, Duration limit) {
    /** Enough for a slow KMS, or for a person to touch a security key. */
    static final Duration LIMIT = Duration.ofSeconds(60);

    /** What it printed, for the caller to wipe. */
    byte[] output() {
        if (line.isBlank()) {
            throw Failure.usage(option + " is empty; give a command that prints the secret");
        }
        byte[] buffer = new byte[SecretInput.MAX_BYTES + 1];
        try {
            Process process = builder().start();
            Thread stop = new Thread(() -> end(process));
            try {
                Runtime.getRuntime().addShutdownHook(stop);
                // It must not eat the requests, or whatever else our own standard input brings.
                process.getOutputStream().close();
                return Arrays.copyOf(buffer, collect(process, buffer));
            } finally {
                end(process);
                Runtime.getRuntime().removeShutdownHook(stop);
            }
        } catch (IOException e) {
            throw Failure.refused("cannot run " + option + ": " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Failure.refused(option + " was interrupted");
        } finally {
            SecretBytes.wipe(buffer);
        }
    }

    private ProcessBuilder builder() {
        SecretInput.decodedText(line, option);
        ProcessBuilder builder = File.separatorChar == '/'
                ? new ProcessBuilder("/bin/sh", "-c", line)
                : new ProcessBuilder("cmd.exe", "/c", line);
        builder.environment().keySet().removeIf(name -> name.matches("SIGNMILL_.*(PASSPHRASE|PIN)"));
        // A person may need its questions. A log must not get its traces.
        return builder.redirectError(Terminal.isWatched() ? Redirect.INHERIT : Redirect.DISCARD);
    }

    /** Reads until it exits, not until the pipe closes: an agent that it has started may hold that open for ever. */
    private int collect(Process process, byte[] buffer) throws IOException, InterruptedException {
        InputStream out = process.getInputStream();
        long start = System.nanoTime();
        int length = 0;
        for (boolean exited = false; !exited; ) {
            exited = process.waitFor(10, TimeUnit.MILLISECONDS);
            while (length < buffer.length && out.available() > 0) {
                length += Math.max(0, out.read(buffer, length, buffer.length - length));
            }
            if (length == buffer.length) {
                throw Failure.refused(option + " printed over " + (SecretInput.MAX_BYTES >> 10)
                        + " KiB, and was stopped; it must print only the secret");
            }
            if (!exited && System.nanoTime() - start > limit.toNanos()) {
                throw Failure.refused(option + " took over " + limit.toSeconds()
                        + " s, and was stopped; run it by itself to see what it waits for");
            }
        }
        if (process.exitValue() != 0) {
            throw Failure.refused(option + " failed with status " + process.exitValue()
                    + (process.exitValue() == 127
                            ? "; check that its program is on the PATH"
                            : "; run it by itself to see why"));
        }
        return length;
    }

    /** The shell goes first, or it would go on to its next command. Its pipes close as it ends. */
    private static void end(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }

    @Override
    public String toString() {
        return option;
    }
}
