package dev.signmill.keystore;

import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a key may be used for. It is fixed when the key is stored, and sealed with it. Immutable. */
public final class KeyPolicy {
    /** Every scheme, and no export. */
    public static final KeyPolicy DEFAULT = new KeyPolicy(EnumSet.allOf(Scheme.class), false);

    private final Set<Scheme> schemes;
    private final boolean exportable;

    private KeyPolicy(Set<Scheme> schemes, boolean exportable) {
        this.schemes = schemes;
        this.exportable = exportable;
    }

    /** This policy with only these schemes, of which there must be at least one. */
    public KeyPolicy withSchemes(Collection<Scheme> allowed) {
        if (allowed.isEmpty()) {
            throw new IllegalArgumentException("a policy must allow at least one scheme");
        }
        return new KeyPolicy(EnumSet.copyOf(allowed), exportable);
    }

    /** This policy, allowing export or not. */
    public KeyPolicy withExportable(boolean allowed) {
        return new KeyPolicy(schemes, allowed);
    }

    /** The schemes that the key may sign with. */
    public Set<Scheme> schemes() {
        return Collections.unmodifiableSet(schemes);
    }

    /** Whether the store's export methods, and the command, give the secret out. */
    public boolean isExportable() {
        return exportable;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyPolicy policy && schemes.equals(policy.schemes) && exportable == policy.exportable;
    }

    @Override
    public int hashCode() {
        return 2 * schemes.hashCode() + (exportable ? 1 : 0);
    }

    @Override
    public String toString() {
        return "KeyPolicy[schemes=" + schemes + ", exportable=" + exportable + "]";
    }
}
