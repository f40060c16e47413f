package dev.signmill.policy.internal.rules;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets callers have one kind of effect signed by some keys. In each part, null stands for any.
 *
 * @param line where it starts in its file
 * @param approvals null if it needs none
 */
public record Rule(
        String name,
        int line,
        @Nullable Set<String> callers,
        KeySet keys,
        @Nullable List<PathPattern> paths,
        Allowance allows,
        @Nullable Quorum approvals) {
    public boolean isFor(String caller, String key) {
        return (callers == null || callers.contains(caller)) && keys.has(key);
    }

    public boolean hasPath(String path) {
        return paths == null || paths.stream().anyMatch(pattern -> pattern.matches(path));
    }
}
