package dev.signmill.policy.internal.yaml;

import dev.signmill.keystore.internal.values.KeyNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Text, a list or a map, which knows its place. Asking for the wrong shape throws {@code IllegalArgumentException}. */
public final class Value {
    private static final Pattern PLAIN_KEY = Pattern.compile("[A-Za-z]\\w{0,19}");

    private final Node node;
    private final String source;
    private final String label;

    /** A map's member. */
    public record Member(Value key, Value value) {}

    Value(Node node, String source, String label) {
        this.node = node;
        this.source = source;
        this.label = label;
    }

    /** What errors call it: its key. */
    public String label() {
        return label;
    }

    public int line() {
        return node.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    }

    public IllegalArgumentException wrong(String problem) {
        return Document.mistake(source, node.getStartMark(), problem);
    }

    /** Whether it is this word alone, and no list of it. */
    public boolean is(String word) {
        return node instanceof ScalarNode scalar && scalar.getValue().equals(word);
    }

    public boolean isQuoted() {
        return node instanceof ScalarNode scalar && !scalar.isPlain();
    }

    public boolean isText() {
        return node instanceof ScalarNode;
    }

    public boolean isMap() {
        return node instanceof MappingNode;
    }

    /** Never empty. */
    public String text() {
        if (!(node instanceof ScalarNode scalar)) {
            throw wrong(label + " takes one value, not a " + (isMap() ? "map" : "list"));
        }
        if (scalar.getValue().isEmpty()) {
            throw wrong(label + " has no value; give one");
        }
        return scalar.getValue();
    }

    /** The text, through a parser whose {@code IllegalArgumentException} gets this place. */
    public <T> T parse(Function<String, T> parser) {
        String text = text();
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw wrong(label + ": " + e.getMessage());
        }
    }

    /** Nothing counts as an empty list. */
    public List<Value> list() {
        if (is("")) {
            return List.of();
        }
        if (!(node instanceof SequenceNode sequence)) {
            throw wrong(label + " takes a list; start each item with '- '");
        }
        return sequence.getValue().stream()
                .map(item -> new Value(item, source, label))
                .toList();
    }

    /** One value, or a list of at least one. */
    public List<Value> oneOrMore() {
        List<Value> items = node instanceof SequenceNode ? list() : List.of(this);
        if (items.isEmpty()) {
            throw wrong(label + " is an empty list; give at least one");
        }
        return items;
    }

    /** In the file's order. Nothing counts as an empty map. */
    public Map<String, Member> map() {
        if (is("")) {
            return Map.of();
        }
        if (!(node instanceof MappingNode mapping)) {
            throw wrong(label + " takes pairs of 'key: value' here");
        }
        Map<String, Member> members = new LinkedHashMap<>();
        for (NodeTuple pair : mapping.getValue()) {
            Value key = new Value(pair.getKeyNode(), source, "a key");
            String name = KeyNames.normalized(key.text());
            String shown = PLAIN_KEY.matcher(name).matches() ? name : KeyNames.quoted(name);
            Member earlier = members.put(name, new Member(key, new Value(pair.getValueNode(), source, shown)));
            if (earlier != null) {
                throw key.wrong(
                        KeyNames.quoted(name) + " is given twice, first on line " + earlier.key.line() + "; keep one");
            }
        }
        return members;
    }
}
