package dev.signmill.policy;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import dev.signmill.policy.internal.log.Journal;
import dev.signmill.policy.internal.tree.Checkpoint;
import dev.signmill.policy.internal.tree.NoteKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/**
 * An audit folder, from outside; docs/reference/audit-log.md has its format.
 * All of this works while a {@link Guard} holds it, in any
 * process. Damage throws an {@code IOException} that says where it is.
 */
public final class AuditLog {
    private final AuditFolder folder;

    private AuditLog(AuditFolder folder) {
        this.folder = folder;
    }

    /** In a new or empty folder. The wrapper seals the key that signs its checkpoints. */
    public static AuditLog create(Path folder, KeyWrapper wrapper) throws IOException {
        return new AuditLog(AuditFolder.create(folder, () -> NoteKey.generate(wrapper)));
    }

    /** One that exists. It holds nothing, and needs no closing. */
    public static AuditLog at(Path folder) throws IOException {
        return new AuditLog(AuditFolder.open(folder));
    }

    /** For Go's {@code note.NewVerifier}, and other readers of C2SP signed notes. */
    public String verifierKey() throws IOException {
        return folder.key().verifierKey();
    }

    /** The number of records and their root, as a C2SP checkpoint in a signed note. Keep it somewhere else. */
    public String checkpoint(KeyWrapper wrapper) throws IOException {
        Function<Checkpoint, String> signer = folder.key().signer(wrapper);
        return signer.apply(Journal.load(folder).syncedCheckpoint(folder));
    }

    /** Checks that no record that is not archived has been changed, dropped, added or moved. Returns how many the log has. */
    public long verify() throws IOException {
        return count(new History(folder, List.of()));
    }

    /** As {@link #verify()}, and that the log still starts with the records of an earlier checkpoint. */
    public long verify(String checkpoint) throws IOException {
        return count(new History(folder, List.of()).through(folder.key().open(checkpoint)));
    }

    private static long count(History history) throws IOException {
        return history.read((bytes, from, length) -> {}).tree.size();
    }

    /** Stops all signing through this log, now and after a restart. */
    public void freeze() throws IOException {
        folder.setFrozen(true);
    }

    /** Undoes {@link #freeze}. */
    public void thaw() throws IOException {
        folder.setFrozen(false);
    }
}
