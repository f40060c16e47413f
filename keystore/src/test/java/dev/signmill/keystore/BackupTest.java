package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.keystore.internal.writing.StoreWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
    @TempDir
    Path temp;

    private Path backupOf(int count) {
        Stores.create(temp.resolve("store"), count);
        try (KeyStore store = KeyStore.openReadOnly(temp.resolve("store"), FIRST)) {
            assertThat(store.backup(temp.resolve("backup"), QUIETLY)).isEqualTo(count);
        }
        return temp.resolve("backup");
    }

    @Test
    void aBackupIsOneMomentOfAStoreThatKeepsChanging() throws Exception {
        Path folder = temp.resolve("store");
        List<KeyInfo> keys = Stores.create(folder, 2_500);
        Path file = temp.resolve("backup");
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            store.backup(file, done -> {
                store.delete("key-" + (999 - done / 500));
                store.generate("zz" + done, KeyKind.HD, KeyPolicy.DEFAULT);
                store.rekey(QUIETLY);
            });
        }
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        SafeFiles.deleteTree(folder);

        assertThat(KeyStore.restore(file, folder, FIRST, QUIETLY)).isEqualTo(2_500);
        try (KeyStore restored = KeyStore.open(folder, FIRST)) {
            assertThat(Set.copyOf(restored.list("").toList()).containsAll(keys)).isTrue();
            Stores.assertSound(restored, 2_500);
        }
    }

    @Test
    void anEmptyStoreAndOneHalfwayThroughARekey() {
        try (KeyStore store = KeyStore.create(temp.resolve("store"), FIRST)) {
            store.backup(temp.resolve("empty"), QUIETLY);
            store.generateSeries("key", StoreWriter.BULK + 1, KeyKind.SINGLE, KeyPolicy.DEFAULT, made -> {});
            assertThrows(
                    ArithmeticException.class,
                    () -> store.rekey(done -> {
                        throw new ArithmeticException("stop here");
                    }));
            store.backup(temp.resolve("halfway"), QUIETLY);
        }
        assertThat(KeyStore.restore(temp.resolve("empty"), temp.resolve("a"), FIRST, QUIETLY))
                .isZero();
        KeyStore.restore(temp.resolve("halfway"), temp.resolve("b"), FIRST, QUIETLY);
        try (KeyStore store = KeyStore.open(temp.resolve("b"), FIRST)) {
            store.rekey(QUIETLY);
            Stores.assertSound(store, StoreWriter.BULK + 1);
        }
    }

    @Test
    void nothingIsOverwritten() throws Exception {
        Path file = backupOf(1);
        String before = Stores.everything(temp);
        assertRefused(Reason.ALREADY_EXISTS, () -> KeyStore.restore(file, temp.resolve("store"), FIRST, QUIETLY));
        try (KeyStore store = KeyStore.openReadOnly(temp.resolve("store"), FIRST)) {
            assertRefused(Reason.ALREADY_EXISTS, () -> store.backup(file, QUIETLY));
        }
        assertThat(Stores.everything(temp).equals(before)).isTrue();
    }

    @Test
    void aFileOrLinkBesideTheBackupIsLeftAlone() throws Exception {
        Path other = Files.writeString(temp.resolve("other"), "someone's");
        Files.createSymbolicLink(temp.resolve("backup.partial"), other);
        Files.writeString(temp.resolve("second.partial"), "someone's");
        backupOf(1);
        Files.createSymbolicLink(temp.resolve("store/db/HEAD.partial"), other);
        Path dangling = Files.createSymbolicLink(temp.resolve("dangling"), temp.resolve("nowhere"));
        try (KeyStore store = KeyStore.open(temp.resolve("store"), FIRST)) {
            store.disable("key-1");
            store.backup(temp.resolve("second"), QUIETLY);
            assertRefused(Reason.ALREADY_EXISTS, () -> store.backup(dangling, QUIETLY));
        }
        assertThat(List.of(other, temp.resolve("backup.partial"), temp.resolve("second.partial")))
                .allSatisfy(file -> assertThat(file).hasContent("someone's"));
        assertThat(temp.toFile().list()).hasSize(7);
    }

    @Test
    void aFileThatTakesTheNameMeanwhileIsKept() {
        Stores.create(temp.resolve("store"), 1);
        Path file = temp.resolve("backup");
        try (KeyStore store = KeyStore.openReadOnly(temp.resolve("store"), FIRST)) {
            assertRefused(
                    Reason.ALREADY_EXISTS,
                    () -> store.backup(
                            file, done -> assertThat(file.toFile().mkdir()).isTrue()));
        }
        assertThat(file).isEmptyDirectory();
        assertThat(temp.toFile().list()).containsExactlyInAnyOrder("store", "backup");
    }

    @Test
    void anyChangedCutOrAddedByteIsRefusedAndLeavesNoStore() throws Exception {
        byte[] sound = Files.readAllBytes(backupOf(1));
        Path file = temp.resolve("damaged");
        Path target = temp.resolve("target");
        for (int at = 0; at < sound.length; at += at < 220 ? 1 : 9) {
            Files.write(file, sound);
            Stores.flip(file, at, at % 8);
            boolean inVersion = at == 8 || at == 9;
            assertRefused(
                    inVersion ? Reason.NEWER_FORMAT : Reason.DAMAGED,
                    () -> KeyStore.restore(file, target, FIRST, QUIETLY));
            Files.write(file, Arrays.copyOf(sound, at));
            assertRefused(Reason.DAMAGED, () -> KeyStore.restore(file, target, FIRST, QUIETLY));
        }
        Files.write(file, Arrays.copyOf(sound, sound.length + 1));
        assertRefused(Reason.DAMAGED, () -> KeyStore.restore(file, target, FIRST, QUIETLY));
        Files.write(file, sound);
        assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.restore(file, target, new TestWrapper(1), QUIETLY));
        assertThat(KeyStore.exists(target)).isFalse();
        assertThat(KeyStore.restore(file, target, FIRST, QUIETLY)).isEqualTo(1);
    }
}
