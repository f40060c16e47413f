package dev.signmill.policy.internal.reading;

import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.rules.Rulebook;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The first lines of a policy are often a valid policy, with fewer limits and approvals. This tells one that may be so. */
public final class Truncation {
    private Truncation() {}

    /** Throws {@code IllegalArgumentException}. A file that was renamed into its place was whole before it was seen. */
    public static void refuse(Rulebook inForce, Rulebook next, boolean writtenInPlace) {
        if (hasEndMark(next)) {
            return;
        }
        if (hasEndMark(inForce)) {
            throw doubt("its last line, '...'");
        }
        if (writtenInPlace) {
            requireLimits(inForce, next);
            requireConditions(inForce, next);
        }
    }

    /** YAML's own, after which nothing but comments is read. */
    private static boolean hasEndMark(Rulebook book) {
        return Sources.decode(book.source()).lines().anyMatch(line -> line.matches("\\.\\.\\.([ \t].*)?"));
    }

    private static void requireLimits(Rulebook inForce, Rulebook next) {
        Set<String> names = next.limits().stream().map(Limit::name).collect(Collectors.toSet());
        for (Limit limit : inForce.limits()) {
            if (!names.contains(limit.name())) {
                throw doubt("the limit " + KeyNames.quoted(limit.name()));
            }
        }
    }

    private static void requireConditions(Rulebook inForce, Rulebook next) {
        Map<String, Rule> earlier = inForce.rules().all().stream().collect(Collectors.toMap(Rule::name, rule -> rule));
        for (Rule rule : next.rules().all()) {
            Rule old = earlier.getOrDefault(rule.name(), rule);
            if (old.approvals() != null && rule.approvals() == null) {
                throw doubt("the approvals of the rule " + KeyNames.quoted(rule.name()));
            }
            if (old.paths() != null && rule.paths() == null) {
                throw doubt("the paths of the rule " + KeyNames.quoted(rule.name()));
            }
        }
    }

    private static IllegalArgumentException doubt(String lost) {
        return new IllegalArgumentException("it has lost " + lost
                + ", as one that is half written would; if it is whole, end it with a line '...'");
    }
}
