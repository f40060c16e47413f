package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.KeyNames;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a store's rows, with the header that opens them. */
public interface RowReader {
    int PAGE = 1024;

    /** The reader must keep neither argument: both may be closed once it returns. */
    <T> T read(BiFunction<Database, Header, T> reader);

    /** The key, unsealed, for the caller to wipe. */
    default Optional<StoredKey> load(String name) {
        String stored = KeyNames.normalized(name);
        return read((db, current) -> Optional.ofNullable(KeyNames.isValid(stored) ? db.get(Rows.ofKey(stored)) : null)
                .map(value -> StoredKey.open(stored, value, current.keys())));
    }

    /** Those that are there and sound, by their place in the list. For the others, {@link #load} tells why not. */
    default void loadSound(List<String> names, ObjIntConsumer<StoredKey> found) {
        List<String> stored = names.stream().map(KeyNames::normalized).toList();
        read((db, current) -> {
            List<byte @Nullable []> values =
                    db.getAllReadable(stored.stream().map(Rows::ofKey).toList());
            for (int i = 0; i < values.size(); i++) {
                byte[] value = values.get(i);
                StoredKey key = value == null ? null : StoredKey.openIfSound(stored.get(i), value, current.keys());
                if (key != null) {
                    found.accept(key, i);
                }
            }
            return current;
        });
    }

    default StoredKey loadOrThrow(String name) {
        return load(name).orElseThrow(() -> Failures.unknownKey(name));
    }

    /** The rows with the prefix, a page at a time: no native iterator outlives a page, so the stream needs no closing. */
    default <T> Stream<List<T>> pages(byte[] prefix, int size, BiFunction<Row, Header, T> decoder) {
        return pages(prefix, prefix, size, decoder);
    }

    /** From the row {@code first} on, which must not be below the prefix. */
    default <T> Stream<List<T>> pages(byte[] prefix, byte[] first, int size, BiFunction<Row, Header, T> decoder) {
        record Page<T>(List<T> items, List<Row> rows) {}
        Function<byte[], Page<T>> fetch = from -> read((db, current) -> {
            List<Row> rows = db.page(prefix, from, size);
            return new Page<>(
                    rows.stream().map(row -> decoder.apply(row, current)).toList(), rows);
        });
        return Stream.iterate(
                        fetch.apply(first),
                        page -> !page.rows().isEmpty(),
                        page -> fetch.apply(Rows.after(
                                page.rows().get(page.rows().size() - 1).key())))
                .map(Page::items);
    }

    default <T> Stream<T> scan(byte[] prefix, BiFunction<Row, Header, T> decoder) {
        return pages(prefix, PAGE, decoder).flatMap(List::stream);
    }
}
