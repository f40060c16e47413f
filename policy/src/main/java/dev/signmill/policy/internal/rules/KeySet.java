package dev.signmill.policy.internal.rules;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names of keys: exact ones, and patterns in which {@code *} stands for any text. All are in Unicode form NFC. */
public final class KeySet {
    public static final KeySet ALL = new KeySet(List.of("*"));

    private final List<String> written;
    private final Set<String> exact = new HashSet<>();

    /** Each is the text around its stars. */
    private final List<String[]> patterns = new ArrayList<>();

    public KeySet(List<String> written) {
        this.written = List.copyOf(written);
        for (String name : written) {
            if (name.contains("*")) {
                patterns.add(name.split("\\*", -1));
            } else {
                exact.add(name);
            }
        }
    }

    public List<String> written() {
        return written;
    }

    /** Null if it has a pattern. */
    @Nullable
    Set<String> names() {
        return patterns.isEmpty() ? exact : null;
    }

    public boolean has(String name) {
        if (exact.contains(name)) {
            return true;
        }
        for (String[] parts : patterns) {
            if (matches(parts, name)) {
                return true;
            }
        }
        return false;
    }

    private static boolean matches(String[] parts, String name) {
        if (!name.startsWith(parts[0])) {
            return false;
        }
        int at = parts[0].length();
        for (int i = 1; i < parts.length - 1; i++) {
            at = name.indexOf(parts[i], at);
            if (at < 0) {
                return false;
            }
            at += parts[i].length();
        }
        String last = parts[parts.length - 1];
        return name.length() - last.length() >= at && name.endsWith(last);
    }

    /** Whether some name could be in both. */
    public boolean meets(KeySet other) {
        return exact.stream().anyMatch(other::has)
                || other.exact.stream().anyMatch(this::has)
                || patterns.stream().anyMatch(mine -> other.patterns.stream().anyMatch(theirs -> meet(mine, theirs)));
    }

    /** A star in each can take whatever the other has between its ends. */
    private static boolean meet(String[] a, String[] b) {
        String lastA = a[a.length - 1];
        String lastB = b[b.length - 1];
        return (a[0].startsWith(b[0]) || b[0].startsWith(a[0])) && (lastA.endsWith(lastB) || lastB.endsWith(lastA));
    }
}
