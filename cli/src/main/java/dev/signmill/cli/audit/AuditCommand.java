package dev.signmill.cli.audit;

import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.options.FileCommand;
import dev.signmill.cli.options.StoreOptions;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import dev.signmill.policy.internal.tree.Checkpoint;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on the log in one folder. */
abstract class AuditCommand extends FileCommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The audit log's folder.")
    Path folder = Path.of("");

    /** A command that reads the whole log. */
    abstract static class OnHistory extends AuditCommand {
        @Option(
                names = "--archive",
                paramLabel = "DIR",
                order = 5,
                description = "Read the archived files here too. It can be repeated.")
        private List<Path> archives = new ArrayList<>();

        History history() throws IOException {
            return new History(AuditFolder.open(folder), archives);
        }

        /** From a file, once this log's key is found to have signed it. */
        Checkpoint checkpointIn(Path file) throws IOException {
            // A note may carry 16 signatures of witnesses, each of some kilobytes.
            byte[] note = SmallFile.read(file, 1 << 20, ", which is no checkpoint");
            return AuditFolder.open(folder)
                    .key()
                    .open(new String(note, SmallFile.markedCharset(note).orElse(StandardCharsets.UTF_8)));
        }
    }

    /** A command that needs the log's secret key. The store's options name its passphrase or token; no store is opened. */
    abstract static class WithKey extends AuditCommand {
        @Mixin
        private final StoreOptions secrets = new StoreOptions();

        abstract void run(StoreOptions unlocking) throws IOException;

        @Override
        protected final void run() throws IOException {
            try (secrets) {
                run(secrets);
            }
        }
    }
}
