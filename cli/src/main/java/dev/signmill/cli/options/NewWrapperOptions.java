package dev.signmill.cli.options;

import dev.signmill.cli.input.SecretInput;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.Passphrase;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Names what is to guard something from now on. Closing this wipes its secret. */
public final class NewWrapperOptions implements AutoCloseable {
    @Option(
            names = "--new-passphrase-file",
            paramLabel = "F",
            description = "A file with the new passphrase. Default: $SIGNMILL_NEW_PASSPHRASE, or else a prompt.")
    private @Nullable Path passphraseFile;

    private @Nullable Passphrase passphrase;

    /** Asked for once. */
    public synchronized KeyWrapper wrapper() {
        if (passphrase == null) {
            passphrase = SecretInput.read(passphraseFile, "SIGNMILL_NEW_PASSPHRASE", "New passphrase", true)
                    .map(SecretInput::toPassphrase)
                    .orElseThrow(() -> Failure.usage("no new passphrase is given; give --new-passphrase-file F"));
        }
        return passphrase;
    }

    @Override
    public synchronized void close() {
        if (passphrase != null) {
            passphrase.close();
        }
    }
}
