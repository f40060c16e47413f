package dev.signmill.policy.internal.log;

import dev.signmill.keystore.internal.files.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/** Moves old log files to another folder, and leaves the tree's edge in their place. It may run beside a writer. */
public final class Archiver {
    private Archiver() {}

    /** Moves the full files that were last written before that time, each after checking it. Returns where they are now. */
    public static List<Path> archive(AuditFolder folder, Path target, Instant before) throws IOException {
        if (Files.exists(target) && Files.isSameFile(folder.path, target)) {
            throw new IOException("the archive must be another folder than the log's");
        }
        // A start reads from the snapshot's file on.
        long needed = Snapshot.read(folder).map(snapshot -> snapshot.at().file).orElse(0L);
        NavigableMap<Long, Path> logs = folder.logs();
        Position at = new Position(History.archivedPart(folder));
        List<Path> moved = new ArrayList<>();
        for (Map.Entry<Long, Path> log : logs.headMap(needed, false).entrySet()) {
            Path file = log.getValue();
            boolean isNew = log.getKey() >= at.tree.size();
            if (isNew && !Files.getLastModifiedTime(file).toInstant().isBefore(before)) {
                break;
            }
            if (isNew) {
                at.startFile();
                new LogReader(at, (bytes, from, length) -> {}).read(logs.headMap(log.getKey(), true), folder);
                if (at.tail != Position.Tail.NOTHING || !logs.containsKey(at.tree.size())) {
                    throw AuditFolder.damaged("no file starts where " + file + " ends");
                }
            }
            // In this order, a crash leaves at worst a file in both places, which the next run tidies.
            moved.add(copy(file, target));
            CheckedFile.write(folder, History.ARCHIVED, at.tree::write);
            Files.delete(file);
        }
        return moved;
    }

    private static Path copy(Path file, Path folder) throws IOException {
        SafeFiles.createPrivateFolders(folder);
        Path copy = folder.resolve(file.getFileName());
        if (Files.notExists(copy)) {
            Path draft = folder.resolve(file.getFileName() + ".new");
            Files.copy(file, draft, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.COPY_ATTRIBUTES);
            SafeFiles.publish(draft, copy);
        }
        if (Files.mismatch(file, copy) >= 0) {
            throw new IOException(copy + " holds other records; give each log an archive of its own");
        }
        return copy;
    }
}
