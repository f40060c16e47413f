package dev.signmill.cli.store;

import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.CheckReport;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.SalvageListener;
import dev.signmill.keystore.StoreException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code store salvage}. */
@Command(
        name = "salvage",
        description = "Copies every key that authenticates from a damaged store into a new one, and lists the rest.")
final class SalvageCommand extends StoreCommand {
    @Parameters(paramLabel = "NEW", description = "A new or empty folder for the new store.")
    private Path target = Path.of("");

    @Option(
            names = "--keep-doubtful-enabled",
            description = "Where damage may hide that a key was disabled or deleted, let it sign all the same.")
    private boolean keepEnabled;

    private boolean anyDoubtful;

    @Override
    protected boolean run() {
        Path damaged = store.folder();
        if (!KeyStore.exists(damaged)) {
            throw new Failure(Failure.NO_STORE, "there is no store in " + damaged + " to salvage; check the path");
        }
        CheckReport report;
        try (Progress progress = new Progress("Salvaging", Progress.UNKNOWN, true)) {
            report = KeyStore.salvage(damaged, target, store.wrapper(false), listing(progress));
        } catch (StoreException e) {
            boolean aboutTarget =
                    e.reason() == StoreException.Reason.ALREADY_EXISTS || e.reason() == StoreException.Reason.IO;
            throw new Failure(aboutTarget ? Failure.REFUSED : Failure.NO_STORE, String.valueOf(e.getMessage()));
        }
        Output.flush();
        report.problems().forEach(Terminal::complain);
        Terminal.say("Copied " + StoreCommands.keys(report.soundKeys()) + " to " + target + ", under the same "
                + StoreCommands.nameOf(store.wrapper(false)) + "."
                + (report.isSound() ? " None is lost." : " Keep the old folder."));
        if (anyDoubtful) {
            Terminal.say(
                    keepEnabled
                            ? "Doubtful keys are as they were found: disable any that should not sign."
                            : "Doubtful keys are disabled: 'signmill key enable' those that should sign.");
        }
        return report.isSound();
    }

    private SalvageListener listing(Progress progress) {
        return new SalvageListener() {
            @Override
            public void lost(String name) {
                Output.line("lost\t" + name);
            }

            @Override
            public boolean keepsDoubtful(KeyInfo key) {
                anyDoubtful = true;
                Output.line("doubtful\t" + key.name());
                return keepEnabled;
            }

            @Override
            public void progress(long copied) {
                progress.accept(copied);
            }
        };
    }
}
