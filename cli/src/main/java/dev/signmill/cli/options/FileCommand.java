package dev.signmill.cli.options;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.policy.internal.log.AuditFolder;
import java.io.IOException;
import java.util.concurrent.Callable;

/** A command that works on files alone, and opens no store. Their errors say all there is to say. */
public abstract class FileCommand implements Callable<Integer> {
    protected abstract void run() throws IOException;

    @Override
    public final Integer call() {
        try {
            run();
            return 0;
        } catch (IOException e) {
            throw Failure.refused(String.valueOf(AuditFolder.explained(e).getMessage()));
        }
    }
}
