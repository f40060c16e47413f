package dev.signmill.cli.keys;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.SecretInput;
import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.cli.terminal.SecretBytes;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.formats.Addresses;
import dev.signmill.formats.ImportedKey;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.KeyFormatException;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "import",
        description = {
            "Imports a key, and detects its form: hex, raw bytes, WIF, PEM, DER, Ethereum V3 JSON, xprv or a BIP-39 mnemonic.",
            "From a folder, each file becomes NAME-FILE, without the file's extension."
        })
final class KeyImportCommand extends KeyCommands.Named {
    /** The key itself, and where wallets keep their first address, below a master key or an account key. */
    private static final List<String> USUAL_PATHS = List.of(
            "m",
            "m/44'/60'/0'/0/0",
            "m/44'/0'/0'/0/0",
            "m/84'/0'/0'/0/0",
            "m/86'/0'/0'/0/0",
            "m/44'/1'/0'/0/0",
            "m/84'/1'/0'/0/0",
            "m/86'/1'/0'/0/0",
            "m/0/0");

    @Option(
            names = "--file",
            required = true,
            paramLabel = "F",
            description = "A key file, a folder of them, or - for standard input.")
    private Path file = Path.of("");

    @Option(
            names = "--password-file",
            paramLabel = "F",
            description = "A file with the key's password, or the mnemonic's passphrase.")
    private @Nullable Path passwordFile;

    @Option(
            names = "--expect",
            paramLabel = "ADDRESS",
            description =
                    "Refuse the key unless it has this address or public key; for an HD key, a wallet's first address.")
    private @Nullable String expected;

    @Mixin
    private final PolicyOptions policy = new PolicyOptions();

    @Mixin
    private final KeyPrinter printer = new KeyPrinter();

    /** What the option gave, or else what was last typed: a folder's files often share one. */
    private byte @Nullable [] password;

    @Override
    protected boolean run() {
        store.folder();
        if (file.toString().isEmpty()) {
            throw Failure.usage("--file is empty; give a key file, a folder, or - for standard input");
        }
        password = passwordFile == null ? null : SecretInput.fromFile(passwordFile);
        try {
            if (Files.isDirectory(file)) {
                return importFolder();
            }
            ImportedKey key = read(file);
            try {
                save(store.openToWrite(), name, key, file);
            } finally {
                key.wipe();
            }
            return true;
        } finally {
            if (password != null) {
                SecretBytes.wipe(password);
            }
        }
    }

    private boolean importFolder() {
        if (expected != null) {
            throw Failure.usage("--expect is for one key, not a folder");
        }
        List<Path> files = new ArrayList<>();
        try (Stream<Path> entries = Files.list(file)) {
            for (Path entry : entries.sorted().toList()) {
                if (Files.isDirectory(entry) || entry.getFileName().toString().startsWith(".")) {
                    Terminal.complain("warning: " + entry + " is a folder or hidden, and is left out");
                } else {
                    files.add(entry);
                }
            }
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        }
        if (files.isEmpty()) {
            throw Failure.refused(file + " holds no files");
        }
        KeyStore keys = store.openToWrite();
        int imported = 0;
        try (Progress progress = new Progress("Importing", files.size(), true)) {
            for (int i = 0; i < files.size(); i++) {
                imported += importOrReport(keys, files.get(i)) ? 1 : 0;
                progress.accept(i + 1);
            }
        }
        Terminal.say("Imported " + imported + " of " + files.size() + " files.");
        return imported == files.size();
    }

    private boolean importOrReport(KeyStore keys, Path entry) {
        try {
            ImportedKey key = read(entry);
            try {
                if (key instanceof ImportedKey.Seed && passwordFile != null) {
                    throw Failure.refused(
                            entry
                                    + ": the folder's password may not be this mnemonic's passphrase, and would open another wallet; import it on its own");
                }
                save(
                        keys,
                        name + "-" + entry.getFileName().toString().replaceFirst("\\.\\p{Alpha}\\p{Alnum}{1,7}$", ""),
                        key,
                        entry);
            } finally {
                key.wipe();
            }
            return true;
        } catch (Failure e) {
            if (e.status != Failure.REFUSED) {
                throw e;
            }
            Terminal.complain(e.text);
        } catch (StoreException | IllegalArgumentException e) {
            Terminal.complain(entry + ": " + e.getMessage());
        }
        return false;
    }

    private ImportedKey read(Path source) {
        byte[] content = SmallFile.head(source, KeyFiles.MAX_BYTES + 1);
        try {
            return parseOrAsk(content);
        } catch (KeyFormatException e) {
            String hint = e.reason() == KeyFormatException.Reason.PASSWORD_NEEDED
                    ? "; give --password-file F"
                    : String.valueOf(e.getMessage()).endsWith("to expect") ? " with --expect" : "";
            throw Failure.refused(label(source) + ": " + e.getMessage() + hint);
        } finally {
            SecretBytes.wipe(content);
        }
    }

    /** A typed password is for encrypted files only: as a mnemonic's passphrase it would silently open another wallet. */
    private ImportedKey parseOrAsk(byte[] content) {
        try {
            return parse(content, passwordFile == null ? null : password);
        } catch (KeyFormatException e) {
            if (e.reason() != KeyFormatException.Reason.PASSWORD_NEEDED) {
                throw e;
            }
            if (password == null) {
                password = SecretInput.read(
                                null,
                                null,
                                Files.isDirectory(file) ? "Password of the files" : "Password of the key file",
                                false)
                        .orElseThrow(() -> e);
            }
            return parse(content, password);
        }
    }

    private ImportedKey parse(byte[] content, byte @Nullable [] with) {
        try {
            return expected == null ? KeyFiles.read(content, with) : KeyFiles.readSingle(content, with, expected);
        } catch (KeyFormatException e) {
            if (e.reason() != KeyFormatException.Reason.NOT_SINGLE) {
                throw e;
            }
            // Its address is checked when it is saved.
            return KeyFiles.read(content, with);
        }
    }

    private void save(KeyStore keys, String as, ImportedKey key, Path source) {
        KeyInfo saved;
        if (key instanceof ImportedKey.Single single) {
            saved = keys.importKey(
                    as, single.key(), single.isUncompressed() ? KeyKind.UNCOMPRESSED : KeyKind.SINGLE, policy.policy());
        } else {
            ExtendedKey hd = key instanceof ImportedKey.Seed seed
                    ? ExtendedKey.fromSeed(seed.bytes())
                    : ExtendedKey.fromBytes(((ImportedKey.Extended) key).bytes())
                            .orElseThrow();
            try {
                requireExpected(hd, source);
                saved = keys.importKey(as, hd, policy.policy());
            } finally {
                hd.wipe();
            }
        }
        printer.print(saved);
        Output.flush();
    }

    private void requireExpected(ExtendedKey hd, Path source) {
        if (expected == null) {
            return;
        }
        for (String path : USUAL_PATHS) {
            ExtendedKey child = hd.derive(KeyPath.parse(path));
            boolean matches = Addresses.matches(child.key().publicKey(), expected);
            child.wipe();
            if (matches) {
                return;
            }
        }
        throw Failure.refused(label(source) + ": the expected address is at none of " + USUAL_PATHS
                + "; if this is a mnemonic, check its passphrase");
    }

    private static String label(Path source) {
        return Arguments.isStandardInput(source) ? "standard input" : source.toString();
    }
}
