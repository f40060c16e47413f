package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.internal.database.LiveTable;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Tells a writer's progress from files that were copied over a signer's. A copy of a store shares its ids, and can be at
 * the same generation with other contents; but then some file that never changes has changed. For one thread at a time.
 */
final class History {
    private Map<String, Object> marks;
    private long acknowledged;

    /** Before the database is opened, so that no change falls between. */
    History(DatabaseFolder files) {
        marks = files.marks();
    }

    /** Looks at the files, and says whether they carry on from the last look. If not, the database must be opened anew. */
    boolean continuesIn(DatabaseFolder files) {
        long generation = files.acknowledgedGeneration().orElse(0);
        Map<String, Object> now = files.marks();
        boolean continues = generation >= acknowledged
                && marks.entrySet().stream()
                        .allMatch(mark -> mark.getValue().equals(now.getOrDefault(mark.getKey(), mark.getValue())));
        marks = now;
        acknowledged = generation;
        return continues;
    }

    /** As of the last look. */
    long acknowledged() {
        return acknowledged;
    }

    /** Any other table may still be being written. */
    void keepOnly(List<LiveTable> live) {
        Set<String> names = live.stream().map(LiveTable::name).collect(Collectors.toSet());
        marks.keySet().removeIf(name -> DatabaseFolder.isTable(name) && !names.contains(name));
    }
}
