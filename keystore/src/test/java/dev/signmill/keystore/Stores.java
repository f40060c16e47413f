package dev.signmill.keystore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.state.NewStore;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.keystore.internal.writing.StoreWriter;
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
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** What the store tests share. */
final class Stores {
    static final LongConsumer QUIETLY = done -> {};

    private static final KeyPolicy EXPORTABLE = KeyPolicy.DEFAULT.withExportable(true);

    private Stores() {}

    /**
     * A closed store with the keys key-1 to key-count, in the tables that {@code generateSeries} would write. The keys are
     * the same on every run, and so are the order of the index, the bounds of the blocks and the Bloom filters' mistakes.
     */
    static List<KeyInfo> create(Path folder, int count) {
        SplittableRandom random = new SplittableRandom(1);
        List<KeyInfo> keys = new ArrayList<>();
        StoreFolder files = new StoreFolder(folder);
        NewStore.create(files, Header.first(Keyring.create(TestWrapper.FIRST)), empty -> {});
        try (OpenStore store = OpenStore.lock(files, TestWrapper.FIRST, null)) {
            while (keys.size() < count) {
                Header header = store.writable();
                List<SigningKey> secrets = Stream.generate(() -> drawKey(random))
                        .limit(Math.min(StoreWriter.BULK, count - keys.size()))
                        .toList();
                List<NonZeroPoint> publicKeys = Engine.shared()
                        .run(secrets.stream().map(SigningKey::derivingPublicKey).toList());
                List<Row> rows = new ArrayList<>();
                for (int i = 0; i < secrets.size(); i++) {
                    KeyInfo key = new KeyInfo(
                            "key-" + (keys.size() + 1), publicKeys.get(i).toBytes(), KeyKind.SINGLE, EXPORTABLE, true);
                    rows.add(new Row(
                            Rows.ofKey(key.name()), new StoredKey(key, secrets.get(i), null).seal(header.keys())));
                    rows.add(new Row(Rows.ofIndex(key), Rows.EMPTY));
                    keys.add(key);
                }
                store.commit(header.plusKeys(secrets.size()), rows, List.of());
            }
        }
        return keys;
    }

    private static SigningKey drawKey(SplittableRandom random) {
        byte[] secret = new byte[32];
        random.nextBytes(secret);
        return SigningKey.fromBytes(secret).orElseThrow();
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
        try (DatabaseFolder files = new StoreFolder(folder).pin()) {
            Database database = new Database(files, Database.Mode.WRITE);
            try {
                change.accept(database);
            } finally {
                database.close();
            }
        }
    }

    static byte[] row(Path folder, byte[] key) {
        return row(folder, TestWrapper.FIRST, key);
    }

    /** Read as a signer reads, which is right also while a writer merges tables. */
    static byte[] row(Path folder, KeyWrapper wrapper, byte[] key) {
        try (OpenStore store = OpenStore.follow(new StoreFolder(folder), wrapper, null)) {
            return store.read((database, header) -> database.get(key));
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
        try (Stream<Path> paths = Files.find(folder, Integer.MAX_VALUE, (path, found) -> found.isRegularFile())) {
            return paths.sorted().toList();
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
