package dev.signmill.cli.store;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.options.Engines;
import dev.signmill.cli.options.NewWrapperOptions;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.CheckReport;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.Passphrase;
import dev.signmill.keystore.StoreException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code store}, with its commands. */
@Command(
        name = "store",
        description = "Checks, backs up, restores and salvages a store, and changes what guards it.",
        subcommands = {
            StoreCommands.Check.class,
            StoreCommands.Backup.class,
            StoreCommands.Restore.class,
            SalvageCommand.class,
            StoreCommands.Passwd.class,
            StoreCommands.Rekey.class
        })
public final class StoreCommands {
    private StoreCommands() {}

    static String keys(long count) {
        return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? "key" : "keys");
    }

    static String nameOf(KeyWrapper wrapper) {
        return wrapper instanceof Passphrase ? "passphrase" : "token key";
    }

    @Command(name = "check", description = "Authenticates every record, and derives every public key again.")
    static final class Check extends StoreCommand {
        @Override
        protected boolean run() {
            KeyStore keys = store.openReadOnly();
            Engines.warmUpFor(keys.size()).join();
            CheckReport report;
            try (Progress progress = new Progress("Checking", keys.size(), false)) {
                report = keys.check(progress);
            }
            report.problems().forEach(Terminal::complain);
            Output.line(keys(report.soundKeys()) + " sound, "
                    + (report.isSound() ? "no problems" : "problems: " + report.problemCount()));
            return report.isSound();
        }
    }

    @Command(
            name = "backup",
            description = "Writes the store to one new, encrypted file. Signers and a writer may keep running.")
    static final class Backup extends StoreCommand {
        @Parameters(paramLabel = "FILE", description = "The backup to write.")
        private Path file = Path.of("");

        @Override
        protected boolean run() {
            KeyStore keys = store.openReadOnly();
            long count;
            try (Progress progress = new Progress("Backing up", keys.size(), false)) {
                count = keys.backup(file, progress);
            }
            Terminal.say("Backed up " + keys(count) + " to " + file + ". It opens with the store's present "
                    + nameOf(store.wrapper(false)) + ".");
            return true;
        }
    }

    @Command(name = "restore", description = "Checks a backup, and makes a store of it in a new or empty folder.")
    static final class Restore extends StoreCommand {
        @Parameters(paramLabel = "FILE", description = "The backup to read, or - for standard input.")
        private Path file = Path.of("");

        @Override
        protected boolean run() {
            Path folder = store.folder();
            Path backup = Files.isRegularFile(file) ? file : Arguments.reserve(file);
            if (!Files.isReadable(backup) || Files.isDirectory(backup)) {
                throw Failure.refused("cannot read the backup " + file + "; check the path");
            }
            long count;
            try (Progress progress = new Progress("Restoring", Progress.UNKNOWN, false)) {
                count = KeyStore.restore(backup, folder, store.wrapper(false), progress);
            } catch (StoreException e) {
                boolean shut = e.reason() == StoreException.Reason.WRONG_PASSPHRASE
                        || e.reason() == StoreException.Reason.NATIVE_LIBRARY;
                throw new Failure(shut ? Failure.NO_STORE : Failure.REFUSED, String.valueOf(e.getMessage()));
            }
            Terminal.say("Restored " + keys(count) + " to " + folder + ".");
            return true;
        }
    }

    @Command(
            name = "passwd",
            description =
                    "Changes the passphrase, or moves the store to a PKCS #11 token or back. Running signers go on; old backups keep the old one.")
    static final class Passwd extends StoreCommand {
        @Mixin
        private NewWrapperOptions next = new NewWrapperOptions();

        @Override
        protected boolean run() {
            KeyStore keys = store.openToWrite();
            try (NewWrapperOptions chosen = next) {
                keys.changeWrapper(chosen.wrapper());
            }
            Terminal.say(
                    next.wrapper() instanceof Passphrase && store.wrapper(false) instanceof Passphrase
                            ? "Changed the passphrase. If the old one was exposed, run 'signmill store rekey' too."
                            : "The new " + nameOf(next.wrapper())
                                    + " guards the store. Older backups still need the old "
                                    + nameOf(store.wrapper(false))
                                    + ": keep it until you have run 'signmill store rekey' and taken a new backup.");
            Terminal.say("If you keep an audit log, move its key too, with 'signmill audit reseal'.");
            return true;
        }
    }

    @Command(
            name = "rekey",
            description = "Replaces the data key, and seals every key again. If it is cut short, run it again.")
    static final class Rekey extends StoreCommand {
        @Override
        protected boolean run() {
            KeyStore keys = store.openToWrite();
            try (Progress progress = new Progress("Sealing", keys.size(), false)) {
                keys.rekey(progress);
            }
            Terminal.say("Sealed " + keys(keys.size()) + " under a new data key. Take a new backup.");
            return true;
        }
    }
}
