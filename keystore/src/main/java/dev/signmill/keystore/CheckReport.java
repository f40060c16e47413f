package dev.signmill.keystore;

import java.util.List;

/** What {@link KeyStore#check} or {@link KeyStore#salvage} found. */
public final class CheckReport {
    private final long soundKeys;
    private final long problemCount;
    private final List<String> problems;

    CheckReport(long soundKeys, long problemCount, List<String> problems) {
        this.soundKeys = soundKeys;
        this.problemCount = problemCount;
        this.problems = List.copyOf(problems);
    }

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
        return problems;
    }
}
