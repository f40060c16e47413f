package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.Stores.assertSigns;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.testing.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is damaged, one attempt stops a key, in running signers too, and says what it did. */
class StoppingTest {
    @TempDir
    Path folder;

    private List<KeyInfo> keys;
    private Path table;

    @BeforeEach
    void create() throws IOException {
        keys = Stores.create(folder, 200);
        table = Stores.largestTable(folder);
    }

    private KeyInfo key(int number) {
        return keys.get(number - 1);
    }

    private void rotRecordOf(int number) throws IOException {
        Stores.rot(table, Stores.offsetOf(key(number).publicKeyBytes(), table) + 50);
    }

    /** A row's first bytes are not stored if the row before has them too. */
    private void rotIndexRowOf(int number) throws IOException {
        byte[] row = Rows.ofIndex(key(number));
        Stores.rot(table, Stores.offsetOf(Arrays.copyOfRange(row, 5, row.length), table));
    }

    /** As a command does: open, one change, close. */
    private void once(Consumer<KeyStore> change) {
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            change.accept(store);
        }
    }

    /** RocksDB starts to merge at four tables, and holds writes back at thirty-six. */
    @Test
    void eachNewWriterDisablesAKeyBesideADamagedTable() throws Exception {
        rotRecordOf(99);
        try (KeyStore signer = KeyStore.openReadOnly(folder, FIRST)) {
            List<KeyInfo> stopped = keys.subList(100, 140);
            stopped.forEach(key -> assertSigns(signer, key));
            for (List<KeyInfo> some : List.of(stopped.subList(0, 2), stopped.subList(2, 39), stopped.subList(39, 40))) {
                once(store -> some.forEach(key -> store.disable(key.name())));
            }
            signer.refresh();
            stopped.forEach(key -> assertRefused(Reason.KEY_DISABLED, () -> assertSigns(signer, key)));
            once(store -> assertThat(assertRefused(Reason.DAMAGED, () -> store.delete("key-150")))
                    .hasMessageStartingWith("the key is deleted, but the files may still hold")
                    .hasMessageContaining(table.toString()));
            signer.refresh();
            assertRefused(Reason.UNKNOWN_KEY, () -> assertSigns(signer, key(150)));
            assertThat(signer.size()).isEqualTo(199);
        }
    }

    @Test
    void aKeyWhoseOwnRecordIsDamagedLeavesTheSignersThatHoldIt() throws Exception {
        try (KeyStore signer = KeyStore.openReadOnly(folder, FIRST)) {
            assertSigns(signer, key(99));
            rotRecordOf(99);
            once(store -> assertThat(assertRefused(Reason.DAMAGED, () -> store.disable("key-99")))
                    .hasMessageStartingWith(
                            "the key stops signing, but only while its record cannot be read; delete it"));
            signer.refresh();
            assertRefused(Reason.DAMAGED, () -> assertSigns(signer, key(99)));
            assertSigns(signer, key(1));
        }
    }

    @Test
    void aBulkReadNamesDamageAndNeverFallsBackToAnOlderRecord() throws Exception {
        // This keeps the tables from being merged; and the second write moves the header out of the first one's table.
        rotRecordOf(99);
        once(store -> store.disable("key-7"));
        Path disabling = Collections.max(Stores.tables(folder));
        once(store -> store.disable("key-8"));
        Stores.rot(disabling, Stores.offsetOf(key(7).publicKeyBytes(), disabling) + 50);
        try (KeyStore signer = KeyStore.openReadOnly(folder, FIRST)) {
            // The absent name sorts beside key-1, in a sound block.
            List<KeyLease> leases = signer.leaseAll(Stream.of("key-1", "key-7", "key-1 absent", "key-8", "key-99")
                    .map(KeyRef::of)
                    .toList());
            assertThat(leases.get(0).publicKey()).isEqualTo(key(1).publicKey());
            assertRefused(Reason.DAMAGED, leases.get(1)::publicKey);
            assertRefused(Reason.UNKNOWN_KEY, leases.get(2)::publicKey);
            assertRefused(Reason.KEY_DISABLED, () -> leases.get(3).key(Scheme.ECDSA));
            assertRefused(Reason.DAMAGED, leases.get(4)::publicKey);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKeyWhoseOwnRecordIsDamagedIsDeleted(boolean indexToo) throws Exception {
        try (KeyStore signer = KeyStore.openReadOnly(folder, FIRST)) {
            // Its block holds records alone; the last records share theirs with the index.
            assertSigns(signer, key(50));
            rotRecordOf(50);
            if (indexToo) {
                rotIndexRowOf(50);
            }
            once(store -> assertThat(assertRefused(Reason.DAMAGED, () -> store.delete("key-50")))
                    .hasMessageStartingWith("the key is deleted, but"));
            signer.refresh();
            assertRefused(Reason.UNKNOWN_KEY, () -> assertSigns(signer, key(50)));
            assertThat(signer.size()).isEqualTo(199);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"footer", "header", "no table", "CURRENT"})
    void whereNoWriterCanOpenTheStoreItsAttemptStopsTheSigners(String damage) throws Exception {
        try (KeyStore signer = KeyStore.openReadOnly(folder, FIRST)) {
            assertSigns(signer, key(99));
            switch (damage) {
                case "footer" -> Stores.rot(table, Files.size(table) - 1);
                case "header" -> Stores.rot(table, 40);
                case "no table" -> Files.delete(table);
                default -> Stores.rot(folder.resolve("db/CURRENT"), 10);
            }
            assertThat(assertRefused(Reason.DAMAGED, () -> KeyStore.open(folder, FIRST)))
                    .hasMessageStartingWith("no key signs");
            assertRefused(Reason.DAMAGED, signer::refresh);
            assertThat(signer.leaseIfCached(KeyRef.of("key-99"))).isEmpty();
        }
    }

    @Test
    @Tag("soak")
    void noDamageToAnyFileKeepsAKeySigning(@TempDir Path temp) throws Exception {
        once(store -> store.enable("key-1"));
        SplittableRandom random = Seeds.random(33);
        List<String> survived = new ArrayList<>();
        for (Path original : Stores.files(folder)) {
            for (int round = 0; round < 8; round++) {
                Path copy = Stores.copy(folder, temp.resolve("copy"));
                Path file = copy.resolve(folder.relativize(original));
                try (KeyStore signer = KeyStore.openReadOnly(copy, FIRST)) {
                    assertSigns(signer, key(99));
                    damage(file, round, random);
                    String told = "nothing";
                    try (KeyStore writer = KeyStore.open(copy, FIRST)) {
                        writer.disable("key-99");
                    } catch (StoreException e) {
                        told = e.getMessage();
                    }
                    if (stillSigns(signer)) {
                        survived.add(file.getFileName() + ", round " + round + ": " + told);
                    }
                }
                SafeFiles.deleteTree(copy);
            }
        }
        assertThat(survived).isEmpty();
    }

    private static void damage(Path file, int round, SplittableRandom random) throws IOException {
        FileTime time = Files.getLastModifiedTime(file);
        byte[] bytes = Files.readAllBytes(file);
        if (round == 0) {
            Files.delete(file);
            return;
        } else if (round == 1) {
            Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
        } else if (round < 5 || bytes.length == 0) {
            byte[] junk = new byte[round == 2 ? 40_000 : 40];
            random.nextBytes(junk);
            junk[5] = round == 3 ? 0 : junk[5];
            junk[4] = round == 3 ? 20 : junk[4];
            Files.write(file, junk, StandardOpenOption.APPEND);
        } else {
            Stores.flip(file, bytes.length - 1 - random.nextInt(Math.min(bytes.length, 2_000)), random.nextInt(8));
        }
        Files.setLastModifiedTime(file, time);
    }

    private boolean stillSigns(KeyStore signer) {
        try {
            signer.refresh();
            assertSigns(signer, key(99));
            return true;
        } catch (StoreException stopped) {
            return false;
        }
    }

    @Test
    void aChangeThatWasMadeButNotAcknowledgedSaysSo() throws Exception {
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            Files.createDirectory(folder.resolve("db/HEAD.partial"));
            assertThat(assertRefused(Reason.IO, () -> store.disable("key-1")))
                    .hasMessageStartingWith("the key is disabled: cannot write")
                    .hasMessageNotContaining("/proc/");
            assertRefused(Reason.KEY_DISABLED, () -> assertSigns(store, key(1)));
        }
    }
}
