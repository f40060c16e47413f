package dev.signmill.policy.internal.gate;

import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.reading.Sources;
import dev.signmill.policy.internal.rules.Rulebook;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a policy's file and its address lists. One thread at a time. */
final class PolicyFile {
    private final Path path;
    private Sources read = new Sources();
    private List<List<Object>> lastSeen = List.of();

    PolicyFile(Path path) {
        this.path = path;
    }

    Rulebook read() {
        read = new Sources();
        return RulebookReader.read(path, read);
    }

    /**
     * A policy once the files have changed and then rested for one look, so that none is taken while it is being written.
     * A mistake throws, once for each change.
     */
    @Nullable
    Rulebook poll() {
        List<List<Object>> before = lastSeen;
        lastSeen = read.stampsNow();
        if (!read.haveChanged() || !lastSeen.equals(before)) {
            return null;
        }
        Rulebook book = read();
        return read.haveChanged() ? null : book;
    }
}
