package dev.signmill.keystore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.files.StoreFolder;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** What the store tests share. */
final class Stores {
    static final LongConsumer QUIETLY = done -> {};

    private Stores() {}

    /** A closed store with the keys key-1 to key-count. */
    static List<KeyInfo> create(Path folder, int count) {
        List<KeyInfo> keys = new ArrayList<>();
        try (KeyStore store = KeyStore.create(folder, TestWrapper.FIRST)) {
            store.generateSeries("key", count, KeyKind.SINGLE, KeyPolicy.DEFAULT.withExportable(true), keys::addAll);
        }
        return keys;
    }

    static StoreException assertRefused(Reason reason, Executable action) {
        StoreException refusal = assertThrows(StoreException.class, action);
        assertThat(refusal.reason()).as(refusal.getMessage()).isEqualTo(reason);
        return refusal;
    }

    static void assertSigns(KeyStore store, KeyInfo key) {
        try (KeyLease lease = store.lease(KeyRef.of(key.name()))) {
            byte[] digest = new byte[32];
            assertThat(Ecdsa.verify(key.publicKey(), digest, Ecdsa.sign(lease.key(Scheme.ECDSA), digest)))
                    .isTrue();
        }
    }

    static void assertSound(KeyStore store, long keys) {
        CheckReport report = store.check(QUIETLY);
        assertThat(report.problems()).isEmpty();
        assertThat(report.soundKeys()).isEqualTo(keys).isEqualTo(store.size());
    }

    /** Goes behind the store's back, as someone with write access to the files could. */
    static void edit(Path folder, Consumer<Database> change) {
        inDatabase(folder, Database.Mode.WRITE, database -> {
            change.accept(database);
            return database;
        });
    }

    static byte[] row(Path folder, byte[] key) {
        return inDatabase(folder, Database.Mode.FOLLOW, database -> database.get(key));
    }

    private static <T> T inDatabase(Path folder, Database.Mode mode, Function<Database, T> use) {
        try (DatabaseFolder files = new StoreFolder(folder).pin()) {
            Database database = new Database(files, mode);
            try {
                return use.apply(database);
            } finally {
                database.close();
            }
        }
    }

    static void assertSoundAndWritable(Path folder, List<KeyInfo> keys) {
        try (KeyStore store = KeyStore.open(folder, TestWrapper.FIRST)) {
            assertThat(Set.copyOf(store.list("").toList()).containsAll(keys))
                    .as("every key is there")
                    .isTrue();
            store.generate("one more", KeyKind.SINGLE, KeyPolicy.DEFAULT);
            assertSound(store, store.size());
        }
    }

    /** Oldest first. */
    static List<Path> tables(Path folder) throws IOException {
        return files(folder).stream()
                .filter(file -> file.toString().endsWith(".sst"))
                .toList();
    }

    static Path largestTable(Path folder) throws IOException {
        return Collections.max(
                tables(folder), Comparator.comparingLong(file -> file.toFile().length()));
    }

    /** Where in the file these bytes are. */
    static int offsetOf(byte[] bytes, Path file) throws IOException {
        int offset = text(Files.readAllBytes(file)).indexOf(text(bytes));
        assertThat(offset).isNotNegative();
        return offset;
    }

    /** A flip as a failing disk makes it, which leaves the file's time as it was. */
    static void rot(Path file, long position) throws IOException {
        FileTime time = Files.getLastModifiedTime(file);
        flip(file, position, 0);
        Files.setLastModifiedTime(file, time);
    }

    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile).sorted().toList();
        }
    }

    /** Every file's bytes, a character each, for searching. It skips the lock, as closing that would release it. */
    static String everything(Path folder) throws IOException {
        StringBuilder all = new StringBuilder();
        try {
            for (Path file : files(folder)) {
                all.append(Files.size(file) == 0 ? "" : text(Files.readAllBytes(file)));
            }
        } catch (NoSuchFileException | UncheckedIOException mergedAwayMeanwhile) {
            assertThat(folder).exists();
            return everything(folder);
        }
        return all.toString();
    }

    static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    static Path copy(Path from, Path to) throws IOException {
        for (Path file : files(from)) {
            Path target = to.resolve(from.relativize(file));
            Files.createDirectories(target.getParent());
            Files.copy(file, target);
        }
        return to;
    }

    static void flip(Path file, long position, int bit) throws IOException {
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
            open.seek(position);
            int old = open.read();
            open.seek(position);
            open.write(old ^ (1 << bit));
        }
    }
}
