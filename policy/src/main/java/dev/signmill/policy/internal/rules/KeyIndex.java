package dev.signmill.policy.internal.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Rules or limits by their keys, so that thousands need not each be compared with thousands. Names and patterns are sorted by
 * their <i>start</i>, the text before any star: two can only meet if one's start begins the other's. One thread at a time.
 */
public final class KeyIndex<T> {
    private final List<T> items = new ArrayList<>();

    /** By start, and then by the whole as it is written. */
    private final NavigableMap<String, Map<String, Users>> byStart = new TreeMap<>();

    private final BitSet patternStartLengths = new BitSet();

    /** One name or pattern, and the places of the items that have it. */
    private record Users(KeySet key, List<Integer> places) {}

    public void add(KeySet keys, T item) {
        for (String written : keys.written()) {
            String start = startOf(written);
            if (!start.equals(written)) {
                patternStartLengths.set(start.length());
            }
            byStart.computeIfAbsent(start, first -> new LinkedHashMap<>(2))
                    .computeIfAbsent(written, first -> new Users(new KeySet(List.of(written)), new ArrayList<>(1)))
                    .places
                    .add(items.size());
        }
        items.add(item);
    }

    /** Those whose keys have this name, in the order of adding. */
    public List<T> having(String name) {
        TreeSet<Integer> places = new TreeSet<>();
        for (Users users : startingWithin(name)) {
            if (users.key.has(name)) {
                places.addAll(users.places);
            }
        }
        return places.stream().map(items::get).toList();
    }

    /** One whose keys {@linkplain KeySet#meets meet} these. */
    public Optional<T> meeting(KeySet keys) {
        for (String written : keys.written()) {
            KeySet one = new KeySet(List.of(written));
            String start = startOf(written);
            Optional<T> found = firstMeeting(startingWithin(start), one);
            String longer = start.equals(written) ? null : byStart.higherKey(start);
            for (; found.isEmpty() && longer != null && longer.startsWith(start); longer = byStart.higherKey(longer)) {
                found = firstMeeting(at(longer), one);
            }
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private Optional<T> firstMeeting(List<Users> candidates, KeySet keys) {
        return candidates.stream()
                .filter(users -> users.key.meets(keys))
                .findFirst()
                .map(users -> items.get(users.places.get(0)));
    }

    /** All whose start is this text, and the patterns whose start begins it. */
    private List<Users> startingWithin(String text) {
        List<Users> found = new ArrayList<>(at(text));
        patternStartLengths.get(0, text.length()).stream().forEach(end -> found.addAll(at(text.substring(0, end))));
        return found;
    }

    private List<Users> at(String start) {
        return List.copyOf(byStart.getOrDefault(start, Map.of()).values());
    }

    private static String startOf(String written) {
        int star = written.indexOf('*');
        return star < 0 ? written : written.substring(0, star);
    }
}
