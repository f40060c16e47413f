package dev.signmill.policy.internal.yaml;

import dev.signmill.keystore.internal.values.KeyNames;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A map with known keys. */
public final class Fields {
    private final Value whole;
    private final String what;
    private final Map<String, Value.Member> members;

    /** Refuses any key but the allowed ones. Errors call the map {@code what}. */
    public Fields(Value whole, String what, List<String> allowed) {
        this.whole = whole;
        this.what = what;
        members = whole.map();
        members.forEach((name, member) -> {
            if (!allowed.contains(name)) {
                throw member.key()
                        .wrong("unknown key " + KeyNames.quoted(name) + " in " + what + "; " + advice(name, allowed));
            }
        });
    }

    private static String advice(String name, List<String> allowed) {
        if (name.matches("\\d+")) {
            return "write an amount with a point and no commas, such as 1000.5";
        }
        return allowed.stream()
                .filter(name.replaceAll("[ _-]", "")::equalsIgnoreCase)
                .findAny()
                .map(right -> "it is spelt " + right)
                .orElse("it takes " + String.join(", ", allowed));
    }

    public Optional<Value> optional(String key) {
        return Optional.ofNullable(members.get(key)).map(Value.Member::value);
    }

    /** The advice says what to give. */
    public Value required(String key, String advice) {
        return optional(key).orElseThrow(() -> whole.wrong(what + " lacks " + key + "; give " + advice));
    }

    /** For a key that goes only with others. */
    public void forbid(String key, String why) {
        Value.Member member = members.get(key);
        if (member != null) {
            throw member.key().wrong(key + " does not belong in " + what + ": " + why);
        }
    }
}
