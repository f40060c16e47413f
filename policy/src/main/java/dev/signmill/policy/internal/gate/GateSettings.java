package dev.signmill.policy.internal.gate;

import dev.signmill.policy.internal.ledger.Time;
import dev.signmill.policy.internal.log.Disk;
import dev.signmill.policy.internal.rules.Rulebook;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a {@link Gate} is opened with. Not thread-safe. */
public final class GateSettings {
    public @Nullable Path audit;

    /** At most one of these two. */
    public @Nullable Path policyFile;

    public @Nullable Rulebook policy;

    /** The number of signers that split every limit; 0 if that has not been said. */
    public int share;

    public Consumer<String> notices =
            text -> System.getLogger("dev.signmill.policy.Guard").log(System.Logger.Level.WARNING, text);

    public Time time = Time.SYSTEM;
    public Disk disk = Disk.SYSTEM;

    /** The pairs of key and asset that the ledger keeps count of. */
    public int mostAccounts = 2_000_000;

    /** A start after a crash reads up to this much; after a flood, four times this. */
    public long fileBytes = 64 << 20;
}
