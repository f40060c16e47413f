package dev.signmill.policy.internal.log;

import dev.signmill.policy.internal.tree.Checkpoint;
import dev.signmill.policy.internal.tree.ConsistencyProof;
import dev.signmill.policy.internal.tree.Tree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A whole log, from its first record or from where its archive ends. It needs no lock, and may run beside a writer. */
public final class History {
    static final String ARCHIVED = "archived";

    private final AuditFolder folder;
    private final NavigableMap<Long, Path> logs = new TreeMap<>();
    private final Position at;
    private final long first;

    /** Roots that the tree must pass through, and who says so. */
    private final Map<Checkpoint, String> witnesses = new LinkedHashMap<>();

    /** Files in the archives count as if they were in the folder. */
    public History(AuditFolder folder, List<Path> archives) throws IOException {
        this.folder = folder;
        Snapshot.read(folder).ifPresent(snapshot -> witnesses.put(Checkpoint.of(snapshot.at().tree), "its snapshot"));
        for (Path archive : archives) {
            logs.putAll(AuditFolder.logsIn(archive));
        }
        logs.putAll(folder.logs());
        Tree archived = archivedPart(folder);
        boolean whole = logs.containsKey(0L) || !archives.isEmpty();
        at = new Position(whole ? new Tree() : archived);
        first = at.tree.size();
        witnesses.put(Checkpoint.of(archived), "the note of what was archived");
    }

    static Tree archivedPart(AuditFolder folder) throws IOException {
        if (Files.notExists(folder.file(ARCHIVED))) {
            return new Tree();
        }
        return Tree.read(CheckedFile.read(folder, ARCHIVED)
                .orElseThrow(() -> AuditFolder.damaged(folder.file(ARCHIVED) + " is damaged")));
    }

    /** The number of the first record that is read: those before it are archived. */
    public long first() {
        return first;
    }

    /** Grows as it is read. */
    public Tree tree() {
        return at.tree;
    }

    /** The log must have had this root at this size. */
    public History through(Checkpoint checkpoint) throws IOException {
        if (checkpoint.size() < first && checkpoint.size() > 0) {
            throw new IOException("the checkpoint is of " + checkpoint.size() + " records, and the first " + first
                    + " are archived; name the archive too, or give a later checkpoint");
        }
        witnesses.put(checkpoint, "the checkpoint");
        return this;
    }

    /** Once. It throws at the first fault, so the visitor may have seen records of a log that is damaged further on. */
    public Position read(LogReader.Visitor visitor) throws IOException {
        requireWitnessesAgree();
        new LogReader(at, (bytes, from, length) -> {
                    requireWitnessesAgree();
                    visitor.record(bytes, from, length);
                })
                .read(logs, folder);
        for (Map.Entry<Checkpoint, String> witness : witnesses.entrySet()) {
            if (witness.getKey().size() > at.tree.size()) {
                throw AuditFolder.damaged("the log has " + at.tree.size() + " records, but by " + witness.getValue()
                        + " it had " + witness.getKey().size() + ": it has been cut or rolled back");
            }
        }
        return at;
    }

    /** In place of {@link #read}: the hashes that prove that the later checkpoint extends the earlier. */
    public List<byte[]> prove(Checkpoint earlier, Checkpoint later) throws IOException {
        ConsistencyProof proof = new ConsistencyProof(earlier.size(), later.size());
        proof.see(at.tree);
        through(earlier).through(later).read((bytes, from, length) -> proof.see(at.tree));
        return proof.hashes();
    }

    private void requireWitnessesAgree() throws IOException {
        for (Map.Entry<Checkpoint, String> witness : witnesses.entrySet()) {
            if (witness.getKey().size() == at.tree.size() && !witness.getKey().equals(Checkpoint.of(at.tree))) {
                throw AuditFolder.damaged("the first " + at.tree.size() + " records are not those of "
                        + witness.getValue() + ": the log has been rewritten");
            }
        }
    }
}
