package dev.signmill.cli.keys;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.SecretInput;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.cli.terminal.SecretBytes;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.formats.ImportedKey;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.KeyFormatException;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "import",
        description = {
            "Imports a key, and detects its form: hex, base64, raw bytes, WIF, BIP-38, nsec, PEM, DER, JWK, Ethereum V3 or"
                    + " presale JSON, xprv, a descriptor, a BIP-39 mnemonic, or a .env file that holds one of those.",
            "From a file of several keys, a line each, they become NAME-1, NAME-2 and so on.",
            "From a folder, each file becomes NAME-FILE, without the file's extension."
        })
final class KeyImportCommand extends KeyCommands.Named {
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
            List<ImportedKey> found = read(file);
            try (Progress progress = new Progress("Importing", found.size(), true)) {
                saveAll(store.openToWrite(), name, found, file, progress);
            } finally {
                found.forEach(ImportedKey::wipe);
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
            List<ImportedKey> found = read(entry);
            try {
                if (found.get(0) instanceof ImportedKey.Seed && passwordFile != null) {
                    throw Failure.refused(
                            entry
                                    + ": the folder's password may not be this mnemonic's passphrase, and would open another wallet; import it on its own");
                }
                saveAll(
                        keys,
                        name + "-" + entry.getFileName().toString().replaceFirst("\\.\\p{Alpha}\\p{Alnum}{1,7}$", ""),
                        found,
                        entry,
                        done -> {});
            } finally {
                found.forEach(ImportedKey::wipe);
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

    private List<ImportedKey> read(Path source) {
        byte[] content = SecretInput.keyFile(source, KeyFiles.MAX_BYTES + 1);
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
    private List<ImportedKey> parseOrAsk(byte[] content) {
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

    private List<ImportedKey> parse(byte[] content, byte @Nullable [] with) {
        try {
            return expected == null
                    ? KeyFiles.readAll(content, with)
                    : List.of(KeyFiles.readSingle(content, with, expected));
        } catch (KeyFormatException e) {
            if (e.reason() != KeyFormatException.Reason.NOT_SINGLE) {
                throw e;
            }
            // Its address is checked when it is saved.
            return List.of(KeyFiles.read(content, with));
        }
    }

    /** None is saved if one of their names is taken. */
    private void saveAll(KeyStore keys, String base, List<ImportedKey> found, Path source, LongConsumer progress) {
        List<String> names = found.size() == 1
                ? List.of(base)
                : IntStream.rangeClosed(1, found.size())
                        .mapToObj(i -> base + "-" + i)
                        .toList();
        for (String as : names) {
            if (names.size() > 1 && keys.find(as).isPresent()) {
                throw Failure.refused(label(source) + ": there is already a key named '" + as
                        + "', so none of its keys was imported; choose another name");
            }
        }
        for (int i = 0; i < found.size(); i++) {
            save(keys, names.get(i), found.get(i), source);
            for (String warning : found.get(i).warnings()) {
                Terminal.complain("warning: key '" + names.get(i) + "': " + warning);
            }
            progress.accept(i + 1);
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
        if (expected != null && !FirstAddress.matches(hd, expected)) {
            throw Failure.refused(label(source) + ": the expected address is at none of "
                    + FirstAddress.paths(hd.toPublicBytes()) + "; if this is a mnemonic, check its passphrase");
        }
    }

    private static String label(Path source) {
        return Arguments.isStandardInput(source) ? "standard input" : source.toString();
    }
}
