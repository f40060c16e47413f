package dev.signmill.cli.keys;

import dev.signmill.cli.input.NetworkName;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.formats.Network;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Scheme;
import dev.signmill.server.internal.facts.KeyFacts;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "show",
        description = "Shows a key's public key, policy, addresses and output descriptors, and an HD key's xpub.")
final class KeyShowCommand extends KeyCommands.Named {
    @Option(
            names = "--path",
            paramLabel = "P",
            description = "Show the HD key's child at this path, such as m/44h/60h/0h/0/0.")
    private @Nullable String path;

    @Option(
            names = "--network",
            paramLabel = "NET",
            converter = NetworkName.class,
            description = "For Bitcoin: ${COMPLETION-CANDIDATES}. Default: main.")
    private Network network = Network.MAIN;

    @Mixin
    private final KeyPrinter printer = new KeyPrinter();

    @Override
    protected boolean run() {
        KeyRef ref = HdUse.ref(name, path);
        KeyStore keys = store.openReadOnly();
        try (KeyLease lease = keys.lease(ref)) {
            HdUse.warnOfTrap(ref, lease);
            if (!lease.info().policy().schemes().contains(Scheme.TAPROOT)) {
                Terminal.complain("warning: the key's policy forbids taproot, so it cannot spend from p2tr");
            }
            if (!lease.info().policy().schemes().contains(Scheme.ECDSA)) {
                Terminal.complain(
                        "warning: the key's policy forbids ecdsa, so it cannot spend from ethereum, p2pkh, p2sh-p2wpkh, p2wpkh or tron");
            }
            if (lease.info().kind() == KeyKind.HD && lease.info().policy().isExportable()) {
                Terminal.complain("warning: this xpub and any one exported unhardened child together reveal this key");
            }
            printer.printInFull(KeyFacts.full(keys, ref, lease, network));
        }
        return true;
    }
}
