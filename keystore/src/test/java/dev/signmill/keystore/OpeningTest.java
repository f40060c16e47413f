package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.NativeLibrary;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.testing.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Creating, opening and closing, and each way in which they are refused. */
class OpeningTest {
    @TempDir
    Path temp;

    /** Tries twice, as a second try after a failed load must not hang. */
    static final class Opener {
        public static void main(String[] args) {
            for (int i = 0; i < 2; i++) {
                try (KeyStore store = KeyStore.open(Path.of(args[0]), FIRST)) {
                    System.out.println("opened " + store.size());
                } catch (StoreException e) {
                    System.out.println(e.reason() + ": " + e.getMessage());
                }
            }
        }
    }

    @Test
    void aMistypedPathCreatesNothing() {
        Path typo = temp.resolve("stroe");
        assertRefused(Reason.NO_STORE, () -> KeyStore.open(typo, FIRST));
        assertRefused(Reason.NO_STORE, () -> KeyStore.openReadOnly(typo, FIRST));
        assertRefused(Reason.NO_STORE, () -> KeyStore.open(temp, FIRST));
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void aPathMayHoldAnyText() throws Exception {
        assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "this locale cannot name such a file");
        Path folder = temp.resolve("\ud83d\udd11 cl\u00e9s/\ud840\udc00");
        Stores.assertSoundAndWritable(folder, Stores.create(folder, 2));
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            store.backup(temp.resolve("\ud83d\udcbe"), QUIETLY);
        }
        assertThat(KeyStore.restore(temp.resolve("\ud83d\udcbe"), temp.resolve("\ud83d\udd12"), FIRST, QUIETLY))
                .isEqualTo(3);
        assertThat(temp.toFile().list()).hasSize(3);
    }

    @Test
    void creatingNeverTouchesWhatIsThere() throws Exception {
        Path folder = temp.resolve("new/store");
        Stores.create(folder, 1);
        assertRefused(Reason.ALREADY_EXISTS, () -> KeyStore.create(folder, FIRST));
        assertRefused(Reason.ALREADY_EXISTS, () -> KeyStore.create(temp, FIRST));
        assertRefused(Reason.ALREADY_EXISTS, () -> KeyStore.create(Files.createFile(temp.resolve("file")), FIRST));
        assertThat(Jvm.run(List.of(), Opener.class, folder)).contains("opened 1");
    }

    @Test
    void foldersAreOwnerOnlyAndAReaderWritesNothing() throws Exception {
        Path folder = Files.createDirectory(temp.resolve("store"));
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Stores.create(folder, 1);
        for (Path each : List.of(folder, folder.resolve("db"))) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(each)))
                    .isEqualTo("rwx------");
        }
        String before = Stores.everything(folder);
        try (KeyStore reader = KeyStore.openReadOnly(folder, FIRST)) {
            Stores.assertSound(reader, 1);
            assertThatIllegalStateException()
                    .isThrownBy(() -> reader.delete("key-1"))
                    .withMessageContaining("read-only");
        }
        assertThat(Stores.everything(folder).equals(before)).isTrue();
        assertThat(folder.resolve("db/unused")).doesNotExist();
    }

    @Test
    void aPassphraseOpensHoweverItsAccentsAreComposed() {
        try (Passphrase composed = Passphrase.of("caf\u00e9".toCharArray());
                Passphrase decomposed = Passphrase.of("cafe\u0301".toCharArray());
                Passphrase wrong = Passphrase.of("cafe".toCharArray())) {
            KeyStore.create(temp, composed).close();
            KeyStore.open(temp, decomposed).close();
            assertThat(assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.open(temp, wrong)))
                    .hasMessage("wrong passphrase for the store in " + temp);
            assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.open(temp, FIRST));
            assertThat(composed).hasToString("Passphrase[redacted]");
        }
        assertThatIllegalArgumentException().isThrownBy(() -> Passphrase.of(new char[0]));
    }

    @Test
    void aWrapperThatCannotUnwrapIsNeverTrusted() {
        KeyWrapper oneWay = new KeyWrapper() {
            @Override
            public byte[] wrap(byte[] dataKey, byte[] context) {
                return new byte[8];
            }

            @Override
            public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
                return Optional.of(new byte[32]);
            }
        };
        assertThatIllegalArgumentException().isThrownBy(() -> KeyStore.create(temp, oneWay));
        try (KeyStore store = KeyStore.create(temp, FIRST)) {
            assertThatIllegalArgumentException().isThrownBy(() -> store.changeWrapper(oneWay));
        }
        KeyStore.open(temp, FIRST).close();
        assertThat(assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.open(temp, Passphrase.of(new char[] {'x'}))))
                .hasMessageContaining("own key wrapper");
    }

    @Test
    void aSecondWriterIsToldSoInThisProcessAndInAnother() throws Exception {
        try (KeyStore writer = KeyStore.create(temp, FIRST)) {
            assertRefused(Reason.LOCKED, () -> KeyStore.open(temp, FIRST));
            assertThat(Jvm.run(List.of(), Opener.class, temp)).contains("LOCKED", "locked by another writer");
            writer.generate("key", KeyKind.SINGLE, KeyPolicy.DEFAULT);
        }
        KeyStore.open(temp, FIRST).close();
    }

    @Test
    void aNewerFormatIsLeftUntouched() throws Exception {
        Stores.create(temp, 1);
        byte[] identity = Stores.row(temp, Rows.ofHeader());
        identity[9] = 2;
        Keyring newer = new Keyring(Arrays.copyOf(identity, Keyring.IDENTITY_SIZE), new byte[0], (byte) 0, null, null);
        try (DatabaseFolder files = new StoreFolder(temp).pin()) {
            files.acknowledge(Header.first(newer));
        }
        String before = Stores.everything(temp);
        assertThat(assertRefused(Reason.NEWER_FORMAT, () -> KeyStore.open(temp, FIRST)))
                .hasMessageContaining("version 2", "upgrade");
        assertThat(Stores.everything(temp).equals(before)).isTrue();
    }

    @Test
    void aNativeLibraryThatCannotLoadHasItsOwnMessage() throws Exception {
        Path folder = temp.resolve("store");
        Stores.create(folder, 1);
        Path unpacked = temp.resolve("native");
        List<String> flags = List.of("-D" + NativeLibrary.FOLDER_PROPERTY + "=" + unpacked);
        assertThat(Jvm.run(flags, Opener.class, folder)).contains("opened 1");

        Path library = Stores.files(unpacked).stream()
                .filter(file -> file.toString().contains("librocksdb"))
                .findAny()
                .orElseThrow();
        Stores.flip(library, 1, 0);
        assertThat(Jvm.run(flags, Opener.class, folder).lines())
                .filteredOn(line -> line.startsWith("NATIVE_LIBRARY") && line.contains(NativeLibrary.FOLDER_PROPERTY))
                .hasSize(2);

        Files.setPosixFilePermissions(library.getParent().getParent(), PosixFilePermissions.fromString("rwxrwxrwx"));
        assertThat(Jvm.run(flags, Opener.class, folder)).contains("other users could write there");
    }

    @Test
    void closingInTheMiddleOfUseThrowsAndNeverCrashes() throws Exception {
        Stores.create(temp, 2_000);
        List<Consumer<KeyStore>> uses = List.of(
                store -> store.list("").forEach(KeyInfo::name),
                store -> store.find("key-7"),
                store -> store.leaseAll(List.of(KeyRef.of("key-8"), KeyRef.of("none")))
                        .forEach(KeyLease::close),
                store -> store.enable("key-9"),
                store -> store.rekey(QUIETLY));
        for (int round = 0; round < 12; round++) {
            boolean writes = round % 2 == 0;
            KeyStore store = writes ? KeyStore.open(temp, FIRST) : KeyStore.openReadOnly(temp, FIRST);
            CountDownLatch busy = new CountDownLatch(3);
            List<CompletableFuture<Void>> users = uses.subList(0, writes ? 5 : 3).stream()
                    .map(use -> CompletableFuture.runAsync(
                            () -> assertThatIllegalStateException()
                                    .isThrownBy(() -> {
                                        while (true) {
                                            use.accept(store);
                                            busy.countDown();
                                        }
                                    })
                                    .withMessage("the store is closed"),
                            task -> new Thread(task).start()))
                    .toList();
            busy.await();
            Thread.sleep(7L * round);
            store.close();
            users.forEach(CompletableFuture::join);
            store.close();
        }
        try (KeyStore store = KeyStore.open(temp, FIRST)) {
            Stores.assertSound(store, 2_000);
        }
    }
}
