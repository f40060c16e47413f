package dev.signmill.chains.internal.json;

import java.util.List;

/** A JSON value. Immutable, given that whoever builds one hands its arrays over and keeps no hold on them. */
public sealed interface Json {
    /** No reader takes deeper nesting, so a builder may refuse it. */
    int MAX_DEPTH = 64;

    /** Nor more values, which bounds a tree's memory: as a node, a digit takes some thirty times its text. */
    int MAX_VALUES = 131_072;

    /** The members in order, repeats included: the first {@code size} of both arrays. */
    final class Obj implements Json {
        private final String[] names;
        private final Json[] values;
        private final int size;

        public Obj(String[] names, Json[] values, int size) {
            this.names = names;
            this.values = values;
            this.size = size;
        }

        public int size() {
            return size;
        }

        public String name(int index) {
            return names[index];
        }

        public Json value(int index) {
            return values[index];
        }
    }

    record Arr(List<Json> items) implements Json {}

    /** With its escapes resolved. */
    record Str(String text) implements Json {}

    /** As it was written. */
    record Num(String text) implements Json {}

    enum Literal implements Json {
        TRUE,
        FALSE,
        NULL
    }
}
