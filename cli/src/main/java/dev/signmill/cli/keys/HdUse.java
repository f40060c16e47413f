package dev.signmill.cli.keys;

import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.internal.values.HdTrap;
import org.jspecify.annotations.Nullable;

/** How the key commands name an HD key's child, and warn of one that is likely not meant. */
final class HdUse {
    private HdUse() {}

    /** No path is not the same as the path {@code m}: only the first is warned of. */
    static KeyRef ref(String name, @Nullable String path) {
        return path == null ? KeyRef.of(name) : KeyRef.of(name, path);
    }

    static void warnOfTrap(KeyRef ref, KeyLease lease) {
        HdTrap trap = HdTrap.of(lease.info().kind(), ref.path(), lease.depth());
        if (trap != null) {
            Terminal.complain("warning: " + trap.warning(ref.name(), ref.path(), lease.depth()));
        }
    }
}
