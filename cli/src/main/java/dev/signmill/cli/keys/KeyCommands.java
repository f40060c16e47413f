package dev.signmill.cli.keys;

import dev.signmill.cli.input.PublicValues;
import dev.signmill.cli.options.Engines;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.StoreException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code key}, with its shorter commands. */
@Command(
        name = "key",
        description = "Makes, imports, shows and removes keys.",
        subcommands = {
            KeyCommands.New.class,
            KeyImportCommand.class,
            KeyShowCommand.class,
            KeyCommands.Listing.class,
            KeyExportCommand.class,
            KeyCommands.Disable.class,
            KeyCommands.Enable.class,
            KeyCommands.Delete.class
        })
public final class KeyCommands {
    private KeyCommands() {}

    /** A command on one key. */
    abstract static class Named extends StoreCommand {
        @Parameters(paramLabel = "NAME", description = "The key's name.")
        String name = "";
    }

    @Command(name = "new", description = "Makes a key, and prints it once it is on disk.")
    static final class New extends Named {
        @Option(names = "--count", paramLabel = "N", description = "Make the keys NAME-1 to NAME-N.")
        private @Nullable Integer count;

        @Option(names = "--hd", description = "Make a BIP-32 key, which signs at any path below it.")
        private boolean hd;

        @Mixin
        private final PolicyOptions policy = new PolicyOptions();

        @Mixin
        private final KeyPrinter printer = new KeyPrinter();

        @Override
        protected boolean run() {
            KeyKind kind = hd ? KeyKind.HD : KeyKind.SINGLE;
            if (count == null) {
                printer.print(store.openToWrite().generate(name, kind, policy.policy()));
                return true;
            }
            if (count < 1) {
                throw Failure.usage("--count must be at least 1");
            }
            CompletableFuture<Boolean> warm = Engines.warmUpFor(count);
            KeyStore keys = store.openToWrite();
            warm.join();
            long before = keys.size();
            try (Progress progress = new Progress("Making keys", count, true)) {
                keys.generateSeries(name, count, kind, policy.policy(), durable -> {
                    durable.forEach(printer::print);
                    Output.flush();
                    progress.accept(keys.size() - before);
                });
            }
            return true;
        }
    }

    @Command(name = "list", description = "Lists keys, in the order of their names.")
    static final class Listing extends StoreCommand {
        @Option(names = "--prefix", paramLabel = "P", description = "Only names that start with this.")
        private String prefix = "";

        @Option(
                names = "--public-key",
                paramLabel = "KEY",
                description = "Only keys with this public key: 33 or 65 bytes in hex, or a file such as a PEM.")
        private @Nullable String publicKey;

        @Option(
                names = "--address",
                paramLabel = "ADDRESS",
                description = "Only keys with this Ethereum, TRON or Bitcoin address; for an HD key, a wallet's first.")
        private @Nullable String address;

        @Mixin
        private final KeyPrinter printer = new KeyPrinter();

        @Override
        protected boolean run() {
            NonZeroPoint point = publicKey == null ? null : point(publicKey);
            AddressSearch search = address == null ? null : new AddressSearch(address);
            KeyStore keys = store.openReadOnly();
            Stream<KeyInfo> found = point == null
                    ? keys.list(prefix)
                    : keys.find(point).stream().filter(key -> key.name().startsWith(prefix));
            (search == null ? found : found.filter(search.in(keys))).forEach(printer::print);
            return true;
        }

        private static NonZeroPoint point(String value) {
            return NonZeroPoint.fromBytes(PublicValues.publicKey(value))
                    .orElseThrow(() -> Failure.refused("--public-key is not a point on secp256k1, in 33 or 65 bytes"));
        }
    }

    @Command(name = "disable", description = "Stops a key from signing, in running signers too, within a second.")
    static final class Disable extends Named {
        @Mixin
        private final KeyPrinter printer = new KeyPrinter();

        @Override
        protected boolean run() {
            printer.print(store.openToWrite().disable(name));
            return true;
        }
    }

    @Command(name = "enable", description = "Lets a disabled key sign again.")
    static final class Enable extends Named {
        @Mixin
        private final KeyPrinter printer = new KeyPrinter();

        @Override
        protected boolean run() {
            printer.print(store.openToWrite().enable(name));
            return true;
        }
    }

    @Command(name = "delete", description = "Deletes a key, and purges it from the store's files. Backups keep it.")
    static final class Delete extends Named {
        @Option(names = "--yes", description = "Do not ask first.")
        private boolean yes;

        @Override
        protected boolean run() {
            KeyStore keys = store.openToWrite();
            try (KeyLease lease = keys.lease(KeyRef.of(name))) {
                name = lease.info().name();
            } catch (StoreException e) {
                if (e.reason() != StoreException.Reason.DAMAGED) {
                    throw e;
                }
                Terminal.complain("warning: " + e.getMessage());
            }
            if (!yes) {
                byte[] answer = Terminal.ask(
                                "Whatever key '" + name + "' holds is lost with it. Type its name to delete it: ",
                                false)
                        .orElseThrow(() -> Failure.refused(
                                "deleting needs confirming, and there is no terminal to ask on; give --yes"));
                if (!new String(answer, StandardCharsets.UTF_8).strip().equals(name)) {
                    throw Failure.refused("that is not its name; nothing was deleted");
                }
            }
            keys.delete(name);
            Terminal.say("Deleted key '" + name + "'.");
            return true;
        }
    }
}
