package dev.signmill.keystore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What {@link KeyStore#check} found. */
public final class CheckReport {
    private static final int PROBLEMS_KEPT = 100;

    private final List<String> problems = new ArrayList<>();
    private long problemCount;
    private long soundKeys;

    CheckReport() {}

    /** Whether there was no problem. */
    public boolean isSound() {
        return problemCount == 0;
    }

    /** The keys that passed every check. */
    public long soundKeys() {
        return soundKeys;
    }

    /** How many problems there were. */
    public long problemCount() {
        return problemCount;
    }

    /** The first hundred problems, fit to show. */
    public List<String> problems() {
        return Collections.unmodifiableList(problems);
    }

    void addSoundKey() {
        soundKeys++;
    }

    void addProblem(String problem) {
        if (problemCount++ < PROBLEMS_KEPT) {
            problems.add(problem);
        }
    }
}
