package dev.signmill.pipeline.internal.decode;

import dev.signmill.chains.internal.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the object of a payload in a {@link PlainLine}, by the same rules. Null means that it gave up, also past a limit. */
final class PlainTree {
    private static final int USUAL_MEMBERS = 10;

    private final PlainLine line;
    private int count;

    private PlainTree(PlainLine line) {
        this.line = line;
    }

    static @Nullable Json read(PlainLine line) {
        return new PlainTree(line).value(1);
    }

    private @Nullable Json value(int depth) {
        if (depth > Json.MAX_DEPTH || ++count > Json.MAX_VALUES) {
            return null;
        }
        if (line.peek() == '"') {
            String text = line.string();
            return text == null ? null : new Json.Str(text);
        }
        if (line.skip('{')) {
            return object(depth);
        }
        return line.skip('[') ? array(depth) : word();
    }

    private @Nullable Json word() {
        String word = line.word();
        if (word == null) {
            return null;
        }
        return switch (word.charAt(0)) {
            case 't' -> Json.Literal.TRUE;
            case 'f' -> Json.Literal.FALSE;
            case 'n' -> Json.Literal.NULL;
            default -> new Json.Num(word);
        };
    }

    private @Nullable Json object(int depth) {
        String[] names = new String[USUAL_MEMBERS];
        Json[] values = new Json[USUAL_MEMBERS];
        int size = 0;
        while (!line.skip('}')) {
            String name = size == 0 || line.skip(',') ? line.name() : null;
            Json value = name != null && line.skip(':') ? value(depth + 1) : null;
            if (name == null || value == null) {
                return null;
            }
            if (size == names.length) {
                names = Arrays.copyOf(names, 2 * size);
                values = Arrays.copyOf(values, 2 * size);
            }
            names[size] = name;
            values[size++] = value;
        }
        return new Json.Obj(names, values, size);
    }

    private @Nullable Json array(int depth) {
        List<Json> items = new ArrayList<>();
        while (!line.skip(']')) {
            Json item = items.isEmpty() || line.skip(',') ? value(depth + 1) : null;
            if (item == null) {
                return null;
            }
            items.add(item);
        }
        return new Json.Arr(Collections.unmodifiableList(items));
    }
}
