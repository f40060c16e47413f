package dev.signmill.cli.store;

import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.StoreException;
import java.nio.file.Path;
import picocli.CommandLine.Command;

@Command(name = "init", description = "Creates a store in a new or empty folder.")
public final class InitCommand extends StoreCommand {
    @Override
    protected boolean run() {
        Path folder = store.folder();
        if (KeyStore.exists(folder)) {
            throw Failure.refused("there is already a store in " + folder + "; choose another folder");
        }
        try {
            KeyStore.create(folder, store.wrapper(true)).close();
        } catch (StoreException e) {
            boolean refused = e.reason() == StoreException.Reason.ALREADY_EXISTS;
            throw new Failure(refused ? Failure.REFUSED : Failure.NO_STORE, String.valueOf(e.getMessage()));
        }
        Terminal.say("Created a store in " + folder + ". Without its " + StoreCommands.nameOf(store.wrapper(true))
                + ", its keys are lost.");
        return true;
    }
}
