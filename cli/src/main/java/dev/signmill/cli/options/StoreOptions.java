package dev.signmill.cli.options;

import dev.signmill.cli.options.WrapperChoice.Source;
import dev.signmill.cli.options.WrapperChoice.TokenOptions;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Names a store and opens it. Closing this closes the store it opened last, and wipes the passphrase. */
public final class StoreOptions implements AutoCloseable {
    /** Matches the name of each of these options. Each takes one value. */
    public static final String NAMES = "--(store|(passphrase|pkcs11-pin)-(file|command)|pkcs11|pkcs11-key)";

    @Option(
            names = "--store",
            paramLabel = "DIR",
            order = 90,
            description = "The store's folder. Default: $SIGNMILL_STORE.")
    private @Nullable Path folder;

    @Option(
            names = "--passphrase-file",
            paramLabel = "F",
            order = 91,
            description = "A file with the store's passphrase. Default: $SIGNMILL_PASSPHRASE, or else a prompt.")
    private @Nullable Path passphraseFile;

    @Option(
            names = "--passphrase-command",
            paramLabel = "CMD",
            order = 92,
            description = "A shell line that prints the passphrase.")
    private @Nullable String passphraseCommand;

    @Option(
            names = "--pkcs11",
            paramLabel = "F",
            order = 93,
            description = "The SunPKCS11 configuration of a token that guards the store. Default: $SIGNMILL_PKCS11.")
    private @Nullable Path token;

    @Option(
            names = "--pkcs11-key",
            paramLabel = "LABEL",
            order = 94,
            description = "Its AES key. Default: $SIGNMILL_PKCS11_KEY, or else signmill.")
    private @Nullable String label;

    @Option(
            names = "--pkcs11-pin-file",
            paramLabel = "F",
            order = 95,
            description = "A file with its PIN. Default: $SIGNMILL_PKCS11_PIN, or else a prompt.")
    private @Nullable Path pinFile;

    @Option(
            names = "--pkcs11-pin-command",
            paramLabel = "CMD",
            order = 96,
            description = "A shell line that prints its PIN.")
    private @Nullable String pinCommand;

    private final WrapperChoice choice = new WrapperChoice("");
    private volatile @Nullable KeyStore store;
    private volatile @Nullable Failure failure;

    private static String variable() {
        return System.getenv().getOrDefault("SIGNMILL_STORE", "");
    }

    public boolean isNamed() {
        return folder == null ? !variable().isEmpty() : !folder.toString().isEmpty();
    }

    public Path folder() {
        if (!isNamed()) {
            throw Failure.usage("no store is named; give --store DIR, or set SIGNMILL_STORE");
        }
        return folder == null ? Path.of(variable()) : folder;
    }

    /** What guards the store, asked for once. No store need be named. */
    public KeyWrapper wrapper(boolean isNew) {
        return choice.get(
                new Source(passphraseFile, passphraseCommand),
                new TokenOptions(token, label, new Source(pinFile, pinCommand)),
                isNew);
    }

    public KeyStore openToWrite() {
        return open(KeyStore::open);
    }

    public KeyStore openReadOnly() {
        return open(KeyStore::openReadOnly);
    }

    /** Why the last opening failed, if it did. In a stream that is only failed results, which are easily overlooked. */
    public Optional<Failure> failure() {
        return Optional.ofNullable(failure);
    }

    private KeyStore open(BiFunction<Path, KeyWrapper, KeyStore> opener) {
        try {
            KeyStore opened = unlock(opener);
            store = opened;
            failure = null;
            return opened;
        } catch (Failure e) {
            failure = e;
            throw e;
        }
    }

    private KeyStore unlock(BiFunction<Path, KeyWrapper, KeyStore> opener) {
        Path path = folder();
        if (!KeyStore.exists(path) && (Files.notExists(path) || Files.isExecutable(path))) {
            throw new Failure(
                    Failure.NO_STORE,
                    "there is no store in " + path + "; check the path, or create one with 'signmill init'");
        }
        try {
            return opener.apply(path, wrapper(false));
        } catch (Failure | StoreException | IllegalArgumentException e) {
            throw new Failure(Failure.NO_STORE, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void close() {
        KeyStore opened = store;
        if (opened != null) {
            opened.close();
        }
        choice.close();
    }
}
