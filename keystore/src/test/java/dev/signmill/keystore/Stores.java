package dev.signmill.keystore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.files.StoreFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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
        Database database = new Database(new StoreFolder(folder), Database.Mode.WRITE);
        try {
            change.accept(database);
        } finally {
            database.close();
        }
    }

    static byte[] row(Path folder, byte[] key) {
        Database database = new Database(new StoreFolder(folder), Database.Mode.FOLLOW);
        try {
            return database.get(key);
        } finally {
            database.close();
        }
    }

    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile).sorted().toList();
        }
    }

    /** Every file's bytes, a character each, for searching. It skips the lock, as closing that would release it. */
    static String everything(Path folder) throws IOException {
        StringBuilder all = new StringBuilder();
        for (Path file : files(folder)) {
            all.append(Files.size(file) == 0 ? "" : text(Files.readAllBytes(file)));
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
        byte[] bytes = Files.readAllBytes(file);
        bytes[(int) position] ^= (byte) (1 << bit);
        Files.write(file, bytes);
    }
}
