package dev.signmill.cli.terminal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Ends the command with a message, if it has one, and an exit status. */
public final class Failure extends RuntimeException {
    public static final int REFUSED = 1;
    public static final int USAGE = 2;
    public static final int NO_STORE = 3;

    /** What a shell reports for a process that SIGPIPE ended. */
    public static final int PIPE_CLOSED = 141;

    private static final long serialVersionUID = 1L;

    public final int status;
    public final String text;

    public Failure(int status, String text) {
        super(text, null, false, false);
        this.status = status;
        this.text = text;
    }

    public static Failure refused(String text) {
        return new Failure(REFUSED, text);
    }

    public static Failure usage(String text) {
        return new Failure(USAGE, text);
    }

    public static Failure io(String action, Object file, IOException e) {
        String why = e instanceof NoSuchFileException
                ? "there is no such file or folder"
                : e instanceof AccessDeniedException
                        ? "permission denied"
                        : e instanceof FileAlreadyExistsException
                                ? "it is there already; choose a new name"
                                : e.getMessage();
        return refused("cannot " + action + " " + withoutSecrets(file.toString()) + ": " + why);
    }

    /** No secret is ever an argument, but someone may try, and the complaint may end up in a log. */
    public static String withoutSecrets(String text) {
        return Redaction.of(text);
    }
}
