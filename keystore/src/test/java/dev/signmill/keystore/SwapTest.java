package dev.signmill.keystore;

import static dev.signmill.keystore.KeyKind.SINGLE;
import static dev.signmill.keystore.KeyPolicy.DEFAULT;
import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.Stores.assertSigns;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.state.OpenStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store's folder is moved away, and another takes its name, under writers and signers. */
class SwapTest {
    @TempDir
    Path temp;

    private Path folder;
    private Path incoming;
    private Path outgoing;
    private List<KeyInfo> keys;

    /** A copy, which shares the store's ids and file numbers; and as many commits in each. */
    @BeforeEach
    void create() throws IOException {
        folder = temp.resolve("store");
        outgoing = temp.resolve("old");
        keys = new ArrayList<>(Stores.create(folder, 3));
        incoming = Stores.copy(folder, temp.resolve("new"));
        try (KeyStore original = KeyStore.open(folder, FIRST);
                KeyStore copy = KeyStore.open(incoming, FIRST)) {
            keys.add(original.generate("other", SINGLE, DEFAULT));
            copy.disable("key-1");
        }
    }

    private static void move(Path from, Path to) {
        try {
            Files.move(from, to);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void swap() {
        move(folder, outgoing);
        move(incoming, folder);
    }

    private void assertBothAreWhole(String incomingBefore) throws IOException {
        assertThat(Stores.everything(folder).equals(incomingBefore))
                .as("the new folder is untouched")
                .isTrue();
        Stores.assertSoundAndWritable(folder, keys.subList(1, 3));
        Stores.assertSoundAndWritable(outgoing, keys);
    }

    @Test
    void aWriterThatHasLostItsPlaceChangesAndSignsNothing() throws Exception {
        String before = Stores.everything(incoming);
        try (KeyStore writer = KeyStore.open(folder, FIRST)) {
            assertSigns(writer, keys.get(0));
            swap();
            List<Runnable> changes = List.of(
                    () -> writer.generate("late", SINGLE, DEFAULT),
                    () -> writer.generateSeries("late", 2, SINGLE, DEFAULT, keys::addAll),
                    () -> writer.disable("key-2"),
                    () -> writer.delete("key-2"),
                    () -> writer.changeWrapper(new TestWrapper(1)),
                    () -> writer.rekey(QUIETLY),
                    () -> writer.backup(temp.resolve("backup"), QUIETLY),
                    writer::refresh,
                    () -> assertSigns(writer, keys.get(0)));
            for (Runnable change : changes) {
                assertThat(assertRefused(Reason.IO, change::run))
                        .hasMessageStartingWith("the store in " + folder + " was moved or replaced");
            }
            assertThat(writer.leaseIfCached(KeyRef.of("key-1"))).isEmpty();
            assertRefused(Reason.LOCKED, () -> KeyStore.open(outgoing, FIRST));

            move(folder, incoming);
            move(outgoing, folder);
            assertSigns(writer, keys.get(0));
            swap();
        }
        assertBothAreWhole(before);
    }

    /** Past every check: the table, the manifest, the head file, a purge and the close all come after the swap. */
    @Test
    void whatIsUnderWayEndsInTheFolderThatWasMoved() throws Exception {
        String before = Stores.everything(incoming);
        try (OpenStore store = OpenStore.lock(new StoreFolder(folder), FIRST, null)) {
            Header header = store.writable();
            swap();
            assertRefused(Reason.IO, () -> store.commit(header, List.of(), List.of()));
            store.purge(null);
            try (DatabaseFolder files = new StoreFolder(outgoing).pin()) {
                assertThat(files.acknowledgedGeneration()).hasValue(header.generation() + 1);
            }
        }
        assertBothAreWhole(before);
    }

    @Test
    void aChangeThatWentWithTheFolderSaysSo() throws Exception {
        String before = Stores.everything(incoming);
        KeyWrapper swapsWhenAsked = new Watched(() -> {}, this::swap);
        try (KeyStore writer = KeyStore.open(folder, FIRST)) {
            assertThat(assertRefused(Reason.IO, () -> writer.changeWrapper(swapsWhenAsked)))
                    .hasMessageStartingWith("only in the folder that was moved away, the new passphrase");
        }
        assertBothAreWhole(before);
    }

    @Test
    void aRekeyThatIsCutShortByASwap() throws Exception {
        String before = Stores.everything(incoming);
        try (KeyStore writer = KeyStore.open(folder, FIRST)) {
            assertRefused(Reason.IO, () -> writer.rekey(done -> swap()));
        }
        assertBothAreWhole(before);
    }

    @Test
    void aRestoreThatLosesItsPlaceTouchesNothingOfTheOneThatTookIt() throws Exception {
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            store.backup(temp.resolve("backup"), QUIETLY);
        }
        Path target = temp.resolve("target");
        Files.writeString(Files.createDirectory(incoming.resolve("db.partial")).resolve("file"), "another's");
        String before = Stores.everything(incoming);
        assertRefused(
                Reason.IO,
                () -> KeyStore.restore(temp.resolve("backup"), target, FIRST, done -> {
                    move(target, outgoing);
                    move(incoming, target);
                }));
        assertThat(Stores.everything(target).equals(before)).isTrue();
        assertThat(KeyStore.exists(outgoing)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"folder", "database", "link", "files renamed over", "files written over"})
    void aSignerFollowsACopyAtTheSameGeneration(String replaced) throws Exception {
        Path link = Files.createSymbolicLink(temp.resolve("link"), folder);
        try (KeyStore signer = KeyStore.openReadOnly(link, FIRST)) {
            assertSigns(signer, keys.get(0));
            switch (replaced) {
                case "folder" -> swap();
                case "database" -> {
                    move(folder.resolve("db"), outgoing);
                    move(incoming.resolve("db"), folder.resolve("db"));
                }
                case "link" ->
                    Files.move(Files.createSymbolicLink(outgoing, incoming), link, StandardCopyOption.ATOMIC_MOVE);
                default -> copyWhatDiffers(replaced.contains("renamed"));
            }
            signer.refresh();
            assertRefused(Reason.KEY_DISABLED, () -> assertSigns(signer, keys.get(0)));
            assertThat(signer.find("other")).isEmpty();
        }
    }

    private void copyWhatDiffers(boolean byRenaming) throws IOException {
        for (Path file : Stores.files(incoming)) {
            Path target = folder.resolve(incoming.relativize(file));
            if (Files.exists(target) && Files.mismatch(file, target) < 0) {
                continue;
            }
            if (byRenaming) {
                Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.write(target, Files.readAllBytes(file));
                Files.setLastModifiedTime(target, FileTime.fromMillis(0));
            }
        }
    }

    @Test
    void aSignerThatWasLockedOutComesBackAndAsksItsWrapperOnce() {
        Path foreign = temp.resolve("foreign");
        KeyStore.create(foreign, new TestWrapper(1)).close();
        AtomicInteger asked = new AtomicInteger();
        try (KeyStore signer = KeyStore.openReadOnly(folder, new Watched(asked::incrementAndGet, () -> {}))) {
            move(folder, outgoing);
            move(foreign, folder);
            try (KeyStore busy = KeyStore.open(folder, new TestWrapper(1))) {
                for (int i = 0; i < 3; i++) {
                    busy.generate("busy-" + i, SINGLE, DEFAULT);
                    assertRefused(Reason.WRONG_PASSPHRASE, signer::refresh);
                }
            }
            move(folder, foreign);
            move(outgoing, folder);
            signer.refresh();
            assertSigns(signer, keys.get(0));
            assertThat(asked).as("on opening, and for the foreign store").hasValue(2);
        }
    }

    /** {@link TestWrapper#FIRST}, which runs something first. */
    private record Watched(Runnable onUnwrap, Runnable onWrap) implements KeyWrapper {
        @Override
        public byte[] wrap(byte[] dataKey, byte[] context) {
            onWrap.run();
            return FIRST.wrap(dataKey, context);
        }

        @Override
        public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
            onUnwrap.run();
            return FIRST.unwrap(wrapped, context);
        }
    }
}
