package dev.signmill.policy.internal.gate;

import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.reading.Sources;
import dev.signmill.policy.internal.reading.Truncation;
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
     * A policy once the files have changed and then rested for one look. A mistake throws, once for each change, and so
     * does a file that may be only the start of what is being written.
     */
    @Nullable
    Rulebook poll(Rulebook inForce) {
        List<List<Object>> before = lastSeen;
        lastSeen = read.stampsNow();
        if (!read.haveChanged() || !lastSeen.equals(before)) {
            return null;
        }
        Object earlierFile = read.identityOf(path);
        Rulebook book = read();
        if (read.haveChanged()) {
            return null;
        }
        Truncation.refuse(inForce, book, read.identityOf(path).equals(earlierFile));
        return book;
    }
}
