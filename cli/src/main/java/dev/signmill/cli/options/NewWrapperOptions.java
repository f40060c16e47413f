package dev.signmill.cli.options;

import dev.signmill.cli.options.WrapperChoice.Source;
import dev.signmill.cli.options.WrapperChoice.TokenOptions;
import dev.signmill.keystore.KeyWrapper;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Names the passphrase or the token's key that is to guard something from now on. Closing this wipes its secret. */
public final class NewWrapperOptions implements AutoCloseable {
    @Option(
            names = "--new-passphrase-file",
            paramLabel = "F",
            order = 80,
            description = "A file with the new passphrase. Default: $SIGNMILL_NEW_PASSPHRASE, or else a prompt.")
    private @Nullable Path passphraseFile;

    @Option(
            names = "--new-passphrase-command",
            paramLabel = "CMD",
            order = 81,
            description = "A shell line that prints the new passphrase. It is run twice, and must print the same.")
    private @Nullable String passphraseCommand;

    @Option(
            names = "--new-pkcs11",
            paramLabel = "F",
            order = 82,
            description = "Move to the token that this SunPKCS11 configuration names.")
    private @Nullable Path token;

    @Option(
            names = "--new-pkcs11-key",
            paramLabel = "LABEL",
            order = 83,
            description = "Its AES key, which is made if it is missing. Default: signmill.")
    private @Nullable String label;

    @Option(
            names = "--new-pkcs11-pin-file",
            paramLabel = "F",
            order = 84,
            description = "A file with its PIN. Default: $SIGNMILL_NEW_PKCS11_PIN, or else a prompt.")
    private @Nullable Path pinFile;

    @Option(
            names = "--new-pkcs11-pin-command",
            paramLabel = "CMD",
            order = 85,
            description = "A shell line that prints its PIN.")
    private @Nullable String pinCommand;

    private final WrapperChoice choice = new WrapperChoice("new-");

    /** Asked for once. */
    public KeyWrapper wrapper() {
        return choice.get(
                new Source(passphraseFile, passphraseCommand),
                new TokenOptions(token, label, new Source(pinFile, pinCommand)),
                true);
    }

    @Override
    public void close() {
        choice.close();
    }
}
