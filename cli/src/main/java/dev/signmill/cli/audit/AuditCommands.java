package dev.signmill.cli.audit;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.options.NewWrapperOptions;
import dev.signmill.cli.options.StoreOptions;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.KeyStore;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.internal.ledger.Time;
import dev.signmill.policy.internal.log.Archiver;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import dev.signmill.policy.internal.log.Journal;
import dev.signmill.policy.internal.log.Position;
import dev.signmill.policy.internal.tree.Checkpoint;
import dev.signmill.policy.internal.tree.NoteKey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "audit",
        description = "Makes, checks and reports on the log of what was signed and refused.",
        subcommands = {
            AuditCommands.Init.class,
            AuditCommands.Verify.class,
            ReportCommand.class,
            AuditCommands.MakeCheckpoint.class,
            AuditCommands.Key.class,
            AuditCommands.Prove.class,
            AuditCommands.Archive.class,
            AuditCommands.Reseal.class,
            AuditCommands.ResetClock.class
        })
public final class AuditCommands {
    @Command(name = "init", description = "Makes an empty log. The store's passphrase, or token, seals its key.")
    static final class Init extends AuditCommand.WithKey {
        @Override
        void run(StoreOptions unlocking) throws IOException {
            // Beside a store, it is a passphrase that has been chosen already.
            boolean isNew = !unlocking.isNamed() || !KeyStore.exists(unlocking.folder());
            AuditFolder made = AuditFolder.create(folder, () -> NoteKey.generate(unlocking.wrapper(isNew)));
            Terminal.say("Made an audit log in " + folder + ". Keep its verifier key somewhere else:");
            Output.line(made.key().verifierKey());
        }
    }

    @Command(
            name = "verify",
            description = "Checks that no line has been changed, dropped, added or moved. It needs no passphrase.")
    static final class Verify extends AuditCommand.OnHistory {
        @Option(
                names = "--since",
                paramLabel = "CHECKPOINT",
                description =
                        "A file with an earlier checkpoint: also check that the log was not cut, rolled back or rewritten.")
        private @Nullable Path since;

        @Override
        protected void run() throws IOException {
            History history = history();
            Checkpoint earlier = since == null ? null : checkpointIn(since);
            Position end = (earlier == null ? history : history.through(earlier)).read((bytes, from, length) -> {});
            if (end.isTorn()) {
                Terminal.say(
                        "The last line is unfinished, as after a crash or during a write. It is no record, and a signer drops it.");
            }
            Output.line("The log is sound: " + records(end.tree.size() - history.first())
                    + (history.first() == 0
                            ? ""
                            : ", after " + history.first() + " that are archived and were not read")
                    + (earlier == null ? "" : "; it extends the checkpoint of " + records(earlier.size())) + ".");
        }

        private static String records(long count) {
            return count + (count == 1 ? " record" : " records");
        }
    }

    @Command(name = "checkpoint", description = "Prints the latest root as a signed note, to be kept somewhere else.")
    static final class MakeCheckpoint extends AuditCommand.WithKey {
        @Override
        void run(StoreOptions unlocking) throws IOException {
            Output.line(AuditLog.at(folder).checkpoint(unlocking.wrapper(false)).stripTrailing());
        }
    }

    @Command(name = "key", description = "Prints the key that verifies its checkpoints.")
    static final class Key extends AuditCommand {
        @Override
        protected void run() throws IOException {
            Output.line(AuditLog.at(folder).verifierKey());
        }
    }

    @Command(
            name = "prove",
            description = "Prints RFC 6962's proof that one checkpoint extends another, a hash a line, in base64.")
    static final class Prove extends AuditCommand.OnHistory {
        @Parameters(index = "1", paramLabel = "EARLIER", description = "A file with a checkpoint.")
        private Path earlierFile = Path.of("");

        @Parameters(index = "2", paramLabel = "LATER", description = "A file with a later one.")
        private Path laterFile = Path.of("");

        @Override
        protected void run() throws IOException {
            Checkpoint earlier = checkpointIn(earlierFile);
            Checkpoint later = checkpointIn(laterFile);
            if (earlier.size() > later.size()) {
                throw Failure.usage(earlierFile + " is the later checkpoint; give the earlier one first");
            }
            history()
                    .prove(earlier, later)
                    .forEach(hash -> Output.line(Base64.getEncoder().encode(hash)));
        }
    }

    @Command(
            name = "archive",
            description = "Moves the full log files to another folder. Checkpoints and limits go on as before.")
    static final class Archive extends AuditCommand {
        @Parameters(
                index = "1",
                paramLabel = "TO",
                description = "The archive's folder, which is made if it is missing.")
        private Path target = Path.of("");

        @Option(
                names = "--older-than",
                paramLabel = "TIME",
                description = "Only files last written this long ago, such as 30d.")
        private @Nullable String age;

        @Override
        protected void run() throws IOException {
            Instant before = age == null ? Instant.MAX : Instant.now().minus(Arguments.span(age, "--older-than"));
            List<Path> moved = Archiver.archive(AuditFolder.open(folder), target, before);
            moved.forEach(file -> Output.line(Terminal.printable(file.toString())));
            if (moved.isEmpty()) {
                Terminal.say("Nothing to archive: a file is full at 64 MiB, and the last one stays.");
            }
        }
    }

    @Command(
            name = "reseal",
            description =
                    "Seals its key under a new passphrase or token, as after 'store passwd'. Signers may keep running.")
    static final class Reseal extends AuditCommand.WithKey {
        @Mixin
        private final NewWrapperOptions next = new NewWrapperOptions();

        @Override
        void run(StoreOptions unlocking) throws IOException {
            AuditFolder log = AuditFolder.open(folder);
            NoteKey key = log.key();
            // A wrong passphrase is refused before a new one is asked for, or a token's key is made.
            var unused = key.signer(unlocking.wrapper(false));
            try (next) {
                log.writeKey(key.resealed(unlocking.wrapper(false), next.wrapper()));
            }
            Terminal.say("Resealed the audit log's key. Its verifier key and its checkpoints stay as they are.");
        }
    }

    @Command(
            name = "reset-clock",
            description =
                    "Takes the clock as right, after records were made under one that was ahead. Stop the signer first.")
    static final class ResetClock extends AuditCommand {
        @Override
        protected void run() throws IOException {
            Terminal.say(
                    Journal.resetClock(AuditFolder.open(folder), Time.SYSTEM)
                            ? "The clock counts from now. Every charge stands."
                            : "The clock is not behind the log, so nothing was changed.");
        }
    }
}
