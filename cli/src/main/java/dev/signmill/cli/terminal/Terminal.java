package dev.signmill.cli.terminal;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The person at the keyboard: messages on standard error, and questions on the terminal, whatever is redirected. */
public final class Terminal {
    public static final PrintStream ERR =
            new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);

    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    /** A terminal's own line limit. */
    private static final int MAX_LINE = 4096;

    private static volatile boolean askingConsole;

    private Terminal() {}

    // The launcher finds out what each standard stream is: Java cannot.

    public static boolean isTypedAt() {
        return "terminal".equals(System.getProperty("signmill.stdin"));
    }

    public static boolean showsResults() {
        return "terminal".equals(System.getProperty("signmill.stdout"));
    }

    static boolean resultsGoToAPipe() {
        return "pipe".equals(System.getProperty("signmill.stdout"));
    }

    public static boolean isWatched() {
        return "terminal".equals(System.getProperty("signmill.stderr"));
    }

    public static boolean isAsking() {
        return askingConsole || Tty.isInUse();
    }

    /** File names and arguments may hold escape sequences; they are shown, not obeyed. */
    public static void say(String text) {
        ERR.println(printable(text));
    }

    /** With JSON's escapes for what a terminal would obey or hide, so that a line of JSON keeps its meaning. */
    public static String printable(String text) {
        return UNPRINTABLE
                .matcher(text)
                .replaceAll(found ->
                        found.group().chars().mapToObj("\\\\u%04x"::formatted).collect(Collectors.joining()));
    }

    public static void complain(String text) {
        say("signmill: " + text);
    }

    /** One line in UTF-8, for the caller to wipe; empty if there is no terminal, or it ends first. */
    public static Optional<byte[]> ask(String prompt, boolean hidden) {
        if (Tty.OWN.exists()) {
            return askTty(prompt, hidden);
        }
        askingConsole = true;
        try {
            return askConsole(prompt, hidden);
        } finally {
            askingConsole = false;
        }
    }

    private static Optional<byte[]> askTty(String prompt, boolean hidden) {
        byte[] buffer = new byte[MAX_LINE + 1];
        try (Tty tty = Tty.open()) {
            if (hidden) {
                tty.hideLines();
            }
            tty.write(prompt);
            int length = tty.input().read(buffer);
            return length <= 0 ? Optional.empty() : Optional.of(SecretBytes.withoutLineEnd(buffer, length));
        } catch (IOException noTerminal) {
            return Optional.empty();
        } finally {
            SecretBytes.wipe(buffer);
        }
    }

    @SuppressWarnings("SystemConsoleNull") // It is null on Java 17.
    private static Optional<byte[]> askConsole(String prompt, boolean hidden) {
        Console console = System.console();
        if (console == null) {
            return Optional.empty();
        }
        return hidden
                ? Optional.ofNullable(console.readPassword("%s", prompt))
                        .map(typed -> SecretBytes.utf8(CharBuffer.wrap(typed)))
                : Optional.ofNullable(console.readLine("%s", prompt))
                        .map(typed -> typed.getBytes(StandardCharsets.UTF_8));
    }
}
