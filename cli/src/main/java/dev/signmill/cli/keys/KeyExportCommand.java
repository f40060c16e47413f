package dev.signmill.cli.keys;

import dev.signmill.cli.input.NetworkName;
import dev.signmill.cli.input.SecretInput;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.SecretBytes;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.Network;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "export", description = "Exports a key that was made exportable, or any key's public key.")
final class KeyExportCommand extends KeyCommands.Named {
    enum Format {
        V3,
        PKCS8,
        WIF,
        HEX,
        XPRV,
        PUBLIC_PEM;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    @Option(
            names = "--format",
            required = true,
            paramLabel = "FORMAT",
            description =
                    "v3 (Ethereum JSON) or pkcs8 (PEM), both encrypted; wif, hex or xprv, in the clear; or public-pem.")
    private Format format = Format.V3;

    @Option(names = "--path", paramLabel = "P", description = "Export the HD key's child at this path.")
    private @Nullable String path;

    @Option(
            names = "--password-file",
            paramLabel = "F",
            description = "A file with the password for v3 or pkcs8. Default: a prompt.")
    private @Nullable Path passwordFile;

    @Option(
            names = "--network",
            paramLabel = "NET",
            converter = NetworkName.class,
            description = "For wif and xprv: ${COMPLETION-CANDIDATES}. Default: main.")
    private Network network = Network.MAIN;

    @Option(
            names = "--output",
            paramLabel = "F",
            description = "Write to a new, owner-only file. Default: standard output.")
    private @Nullable Path output;

    @Override
    protected boolean run() {
        if (passwordFile != null && format != Format.V3 && format != Format.PKCS8) {
            throw Failure.usage("the format " + format + " is not encrypted, so it takes no password; use v3 or pkcs8");
        }
        KeyRef ref = HdUse.ref(name, path);
        KeyStore keys = store.openReadOnly();
        String text;
        try (KeyLease lease = keys.lease(ref)) {
            if (path != null || format == Format.PUBLIC_PEM) {
                HdUse.warnOfTrap(ref, lease);
            }
            text = switch (format) {
                case PUBLIC_PEM -> KeyFiles.toPublicPem(lease.publicKey());
                case XPRV -> extended(keys.exportExtendedKey(ref));
                default -> single(keys.exportKey(ref), lease.info().kind());
            };
        }
        if (format != Format.PUBLIC_PEM
                && ref.path().length() > 0
                && !ref.path().endsHardened()) {
            Terminal.complain(
                    "warning: this unhardened child and its parent's xpub together reveal the parent and all its children");
        }
        write(text);
        return true;
    }

    private String extended(ExtendedKey key) {
        byte[] bytes = key.toBytes();
        try {
            return KeyFiles.toXprv(bytes, network);
        } finally {
            key.wipe();
            SecretBytes.wipe(bytes);
        }
    }

    private String single(SigningKey key, KeyKind kind) {
        NonZeroScalar secret = key.secret();
        try {
            if (kind == KeyKind.HD && path == null) {
                throw Failure.refused("the format " + format
                        + " would lose this HD key's children; use xprv, or pick one key with --path");
            }
            return switch (format) {
                case V3 -> encrypted(key, KeyFiles::toV3Json);
                case PKCS8 -> encrypted(key, KeyFiles::toPkcs8Pem);
                case WIF ->
                    kind == KeyKind.UNCOMPRESSED
                            ? KeyFiles.toUncompressedWif(key, network)
                            : KeyFiles.toWif(key, network);
                default -> secret.toHex();
            };
        } finally {
            secret.wipe();
            key.wipe();
        }
    }

    private String encrypted(SigningKey key, BiFunction<SigningKey, byte[], String> writer) {
        byte[] password = SecretInput.read(passwordFile, null, "Password for the exported key", true)
                .orElseThrow(() -> Failure.usage("the format " + format + " needs a password; give --password-file F"));
        try {
            if (password.length == 0) {
                throw Failure.refused("the password is empty, which would protect nothing");
            }
            return writer.apply(key, password);
        } finally {
            SecretBytes.wipe(password);
        }
    }

    private void write(String text) {
        if (output == null) {
            Output.line(text);
            return;
        }
        FileAttribute<?>[] ownerOnly =
                output.getFileSystem().supportedFileAttributeViews().contains("posix")
                        ? new FileAttribute<?>[] {
                            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                        }
                        : new FileAttribute<?>[0];
        try (FileChannel out =
                FileChannel.open(output, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), ownerOnly)) {
            for (ByteBuffer bytes = StandardCharsets.UTF_8.encode(text + "\n"); bytes.hasRemaining(); ) {
                out.write(bytes);
            }
            out.force(true);
        } catch (IOException e) {
            throw Failure.io("write", output, e);
        }
    }
}
