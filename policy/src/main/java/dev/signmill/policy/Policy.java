package dev.signmill.policy;

import dev.signmill.policy.internal.reading.Holes;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.reading.Sources;
import dev.signmill.policy.internal.rules.Rulebook;
import java.nio.file.Path;
import java.util.List;

/** What may be signed, for whom, and within which limits; docs/guides/policy.md has the file. Immutable. */
public final class Policy {
    // PolicyCallers reads it by name.
    final Rulebook book;

    Policy(Rulebook book) {
        this.book = book;
    }

    /**
     * Reads a file, and the address lists that it names, from its folder.
     *
     * @throws IllegalArgumentException if it cannot be read, or has a mistake, with the line and column
     */
    public static Policy read(Path file) {
        return new Policy(RulebookReader.read(file, new Sources()));
    }

    /** As {@link #read}, from a file's text. Address lists are found from the working folder. */
    public static Policy parse(String yaml) {
        return new Policy(RulebookReader.parse(yaml));
    }

    /** As in the audit log: the file's SHA-256 in hex, if it names no address list. */
    public String hash() {
        return book.hash();
    }

    /** Holes that its author may not mean, such as a rule that can go round a limit. */
    public List<String> warnings() {
        return Holes.of(book);
    }
}
