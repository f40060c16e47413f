package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.Stores.assertSigns;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.keystore.internal.writing.StoreWriter;
import dev.signmill.testing.Jvm;
import dev.signmill.testing.Seeds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage is reported: what it touches is never used, and never silently dropped. */
class DamageTest {
    @TempDir
    Path temp;

    private Path folder;
    private List<KeyInfo> keys;

    /** Two tables. With four, RocksDB would start a merge, which might or might not end before the store closes. */
    @BeforeEach
    void create() {
        folder = temp.resolve("store");
        keys = new ArrayList<>(Stores.create(folder, 200));
        try (OpenStore store = OpenStore.lock(new StoreFolder(folder), FIRST, null)) {
            StoreWriter writer = new StoreWriter(store);
            ExtendedKey late = ExtendedKey.fromSeed(new byte[16]);
            keys.add(writer.add("late", KeyKind.HD, KeyPolicy.DEFAULT, late.key(), late));
            store.purge(null);
            keys.set(1, writer.setEnabled("key-2", false));
        }
    }

    @Test
    void aFlippedByteAmongATablesRecords() throws Exception {
        Path table = largest(".sst");
        SplittableRandom random = Seeds.random(19);
        for (int i = 0; i < 4; i++) {
            Path copy = Stores.copy(folder, temp.resolve("copy" + i));
            Stores.flip(copy.resolve(folder.relativize(table)), 4_500 + random.nextInt(12_000), random.nextInt(8));
            try (KeyStore store = KeyStore.openReadOnly(copy, FIRST)) {
                assertThat(store.check(QUIETLY).problems())
                        .singleElement()
                        .asString()
                        .contains("checksum");
                assertRefused(
                        Reason.DAMAGED,
                        () -> store.list("").forEach(key -> assertThat(keys).contains(key)));
                assertRefused(
                        Reason.DAMAGED,
                        () -> keys.forEach(
                                key -> assertThat(store.find(key.name())).contains(key)));
                assertRefused(Reason.DAMAGED, () -> store.backup(temp.resolve("backup"), QUIETLY));
                assertThat(temp.resolve("backup")).doesNotExist();
            }
        }
    }

    @Test
    void aPurgeThatCannotBeDoneDoesNotKeepKeysFromBeingDisabled() throws Exception {
        Path other = temp.resolve("other");
        Stores.create(other, 200);
        folder = other;
        Stores.flip(largest(".sst"), 12_000, 0);
        try (KeyStore store = KeyStore.open(other, FIRST)) {
            assertThat(assertRefused(Reason.DAMAGED, () -> store.delete("key-1")))
                    .hasMessageStartingWith("the key is deleted, but");
        }
        try (KeyStore store = KeyStore.open(other, FIRST)) {
            assertThat(store.find("key-1")).isEmpty();
            // Enough commits for RocksDB to want to merge their tables with the damaged one.
            for (int i = 0; i < 5; i++) {
                assertThat(store.enable("key-10").isEnabled()).isTrue();
                assertThat(store.disable("key-10").isEnabled()).isFalse();
            }
        }
    }

    /** RocksDB takes a damaged length near the end for a torn write; the head file has to catch those. */
    @Test
    void aFlippedByteInTheManifestLogNeverLosesACommit() throws Exception {
        // Three commits, so that no compaction comes after the last.
        folder = temp.resolve("short");
        keys = new ArrayList<>(Stores.create(folder, 2));
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            keys.set(1, store.disable("key-2"));
        }
        Path manifest = largest("MANIFEST");
        byte[] bytes = Files.readAllBytes(manifest);
        List<Integer> positions = new ArrayList<>(List.of(bytes.length / 2));
        for (int at = 0; at + 7 < bytes.length; at += 7 + (bytes[at + 4] & 0xFF) + ((bytes[at + 5] & 0xFF) << 8)) {
            positions.add(at + 5);
        }
        List<String> refusals = new ArrayList<>();
        for (int position : positions) {
            Path copy = Stores.copy(folder, temp.resolve("copy" + position));
            Stores.flip(copy.resolve(folder.relativize(manifest)), position, 4);
            String before = Stores.everything(copy);
            try (KeyStore store = KeyStore.open(copy, FIRST)) {
                assertThat(store.list("")).containsExactlyInAnyOrderElementsOf(keys);
            } catch (StoreException e) {
                assertThat(e.reason()).isEqualTo(Reason.DAMAGED);
                assertThat(Stores.everything(copy).equals(before))
                        .as("the files are untouched")
                        .isTrue();
                refusals.add(e.getMessage());
            }
        }
        assertThat(refusals)
                .hasSizeGreaterThan(positions.size() / 2)
                .anyMatch(message -> message.contains("lost writes"));
    }

    @Test
    void aMissingTable() throws Exception {
        List<Path> tables = Stores.tables(folder);
        for (Path table : tables) {
            Path copy = Stores.copy(folder, temp.resolve("without" + table.getFileName()));
            Files.delete(copy.resolve(folder.relativize(table)));
            assertRefused(Reason.DAMAGED, () -> KeyStore.openReadOnly(copy, FIRST));
            assertRefused(Reason.DAMAGED, () -> KeyStore.open(copy, FIRST));
        }
        assertThat(tables).hasSize(2);
    }

    @Test
    void aTableThatAWriterMergesAwayDuringACheckIsNoDamage() throws Exception {
        folder = temp.resolve("short");
        keys = Stores.create(folder, 2);
        Path table = Stores.largestTable(folder);
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            CheckReport report = store.check(done -> store.delete("key-1"));
            assertThat(table).doesNotExist();
            assertThat(report.problems()).isEmpty();
            assertThat(report.soundKeys()).isEqualTo(keys.size());
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTableThatVanishesDuringACheckIsDamage(boolean withoutHead) throws Exception {
        folder = temp.resolve("short");
        Stores.create(folder, 2);
        Path newest = Stores.tables(folder).get(1);
        if (withoutHead) {
            Files.delete(folder.resolve("db/HEAD"));
        }
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            assertThat(store.check(done -> assertThat(newest.toFile().delete()).isTrue())
                            .problems())
                    .hasSize(1);
        }
    }

    @Test
    void aCheckReadsBlocksThatNoLookUpReaches() throws Exception {
        folder = temp.resolve("short");
        Stores.create(folder, 2);
        // The first table holds only the first header, which the second table's hides.
        Stores.flip(Stores.tables(folder).get(0), 40, 0);
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            CheckReport report = store.check(QUIETLY);
            assertThat(report.isSound()).isFalse();
            assertThat(report.problemCount()).isOne();
            assertThat(report.problems().get(0)).contains("checksum");
        }
    }

    @Test
    void junkInTheLogIsMendedAsItsMessageSays() throws Exception {
        Path log = largest(".log");
        try (KeyStore signer = KeyStore.openReadOnly(folder, FIRST)) {
            Files.write(log, new byte[] {1, 2, 3});
            assertThat(assertRefused(Reason.DAMAGED, signer::refresh)).hasMessageContaining(log + " should be empty");
            assertRefused(Reason.DAMAGED, () -> KeyStore.open(folder, FIRST));
            Files.delete(log);
            Stores.assertSoundAndWritable(folder, keys);
            signer.refresh();
        }
    }

    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aManifestRecordOnWhichRocksDbWouldSpin() throws Exception {
        Path manifest = largest("MANIFEST");
        int second = 7
                + ByteBuffer.wrap(Files.readAllBytes(manifest))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .getShort(4);
        Stores.flip(manifest, second + 6, 2);
        assertThat(assertRefused(Reason.DAMAGED, () -> KeyStore.openReadOnly(folder, FIRST)))
                .hasMessageContaining("wrong type");
    }

    @Test
    void aDamagedHeadFileIsMendedAsItsMessageSays() throws Exception {
        Path head = folder.resolve("db/HEAD");
        Stores.flip(head, 9, 1);
        assertThat(assertRefused(Reason.DAMAGED, () -> KeyStore.open(folder, FIRST)))
                .hasMessageContaining("remove it");
        Files.delete(head);
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            Stores.assertSound(store, keys.size());
        }
        assertThat(head).exists();
    }

    /** The epoch, kind, state, policy, public key, position, nonce, ciphertext and tag. */
    @Test
    void everyBitOfARecordIsAuthenticated() {
        byte[] sealed = Stores.row(folder, Rows.ofKey("late"));
        try (OpenStore store = OpenStore.follow(new StoreFolder(folder), FIRST, null)) {
            Keyring ring = store.header().keys();
            assertThat(StoredKey.openInfo("late", sealed, ring)).isEqualTo(keys.get(200));
            for (int bit = 0; bit < 8 * sealed.length; bit++) {
                byte[] edited = sealed.clone();
                edited[bit / 8] ^= (byte) (1 << (bit % 8));
                assertRefused(Reason.DAMAGED, () -> StoredKey.openInfo("late", edited, ring));
                byte[] cut = Arrays.copyOf(sealed, bit / 8);
                assertRefused(Reason.DAMAGED, () -> StoredKey.openInfo("late", cut, ring));
            }
        }
    }

    @Test
    void recordsEditedMovedOrBroughtFromAnotherStore() {
        Stores.create(temp.resolve("other"), 5);
        byte[] enabled = Stores.row(folder, Rows.ofKey("key-2"));
        enabled[2] ^= 1;
        byte[] otherPublicKey = Stores.row(folder, Rows.ofKey("key-3"));
        System.arraycopy(keys.get(0).publicKeyBytes(), 0, otherPublicKey, 4, 33);
        List<Row> forged = List.of(
                new Row(Rows.ofKey("key-2"), enabled),
                new Row(Rows.ofKey("key-3"), otherPublicKey),
                new Row(Rows.ofKey("key-4"), Stores.row(folder, Rows.ofKey("key-1"))),
                new Row(Rows.ofKey("key-5"), Stores.row(temp.resolve("other"), Rows.ofKey("key-5"))));
        Stores.edit(folder, database -> database.write(forged, List.of()));

        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            for (KeyInfo key : keys.subList(1, 5)) {
                assertRefused(Reason.DAMAGED, () -> store.find(key.name()));
                assertRefused(Reason.DAMAGED, () -> assertSigns(store, key));
            }
            assertRefused(Reason.DAMAGED, () -> store.list("").forEach(KeyInfo::name));
            assertRefused(Reason.DAMAGED, () -> store.rekey(QUIETLY));
            assertSigns(store, keys.get(0));
            CheckReport report = store.check(QUIETLY);
            assertThat(report.problems())
                    .hasSize(4)
                    .allMatch(problem -> problem.matches(".*'key-[2-5]' fails its auth.*"));
            assertThat(report.soundKeys()).isEqualTo(197);

            keys.subList(1, 5).forEach(key -> store.delete(key.name()));
            store.rekey(QUIETLY);
            Stores.assertSound(store, 197);
        }
    }

    @Test
    void recordsThatHaveVanished() {
        Stores.edit(
                folder, database -> database.write(List.of(), List.of(Rows.ofKey("key-7"), Rows.ofIndex(keys.get(7)))));
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            assertThat(store.check(QUIETLY).problems())
                    .containsExactly(
                            "key 'key-8' is missing from the public-key index",
                            "the store should hold 201 keys, but has 200 records and 200 index entries");
            assertRefused(Reason.DAMAGED, () -> store.backup(temp.resolve("backup"), QUIETLY));
        }
    }

    @Test
    void aSecretThatDoesNotGiveItsPublicKeyIsFoundAndNeitherRestoredNorSalvaged() {
        folder = temp.resolve("short");
        keys = Stores.create(folder, 3);
        try (OpenStore store = OpenStore.lock(new StoreFolder(folder), FIRST, null)) {
            Header header = store.writable();
            byte[] sealed =
                    new StoredKey(keys.get(0), store.loadOrThrow("key-3").key(), null).seal(header.keys());
            store.commit(header, List.of(new Row(Rows.ofKey("key-1"), sealed)), List.of());
        }
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            assertThat(store.check(QUIETLY).problems())
                    .containsExactly("the secret of key 'key-1' does not give its public key");
            store.backup(temp.resolve("backup"), QUIETLY);
        }
        Path target = temp.resolve("target");
        assertRefused(Reason.DAMAGED, () -> KeyStore.restore(temp.resolve("backup"), target, FIRST, QUIETLY));
        List<String> heard = new ArrayList<>();
        CheckReport report = KeyStore.salvage(folder, target, FIRST, new SalvageListener() {
            @Override
            public void lost(String name) {
                heard.add(name);
            }

            @Override
            public boolean keepsDoubtful(KeyInfo key) {
                throw new AssertionError(key + " is not in doubt");
            }
        });
        assertThat(heard).containsExactly("key-1");
        assertThat(report.soundKeys()).isEqualTo(2);
    }

    static final class WriterOnAFullDisk {
        public static void main(String[] args) {
            try (KeyStore store = KeyStore.open(Path.of(args[0]), FIRST)) {
                assertRefused(
                        Reason.IO,
                        () -> store.generateSeries("big", 5_000, KeyKind.SINGLE, KeyPolicy.DEFAULT, made -> {
                            throw new AssertionError("keys were acknowledged");
                        }));
                assertThat(store.find("big-1")).isEmpty();
                store.generate("small", KeyKind.SINGLE, KeyPolicy.DEFAULT);
            }
        }
    }

    /** A limit on file size fails writes as a full disk does, and needs no privileges. */
    @Test
    void aFailedWriteIsAnErrorAndLosesNothingOlder() throws Exception {
        List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -f 256 && exec \"$@\"", "sh"));
        command.addAll(Jvm.command(List.of(), WriterOnAFullDisk.class.getName(), folder));
        Jvm.run(command);
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            assertThat(store.list("")).containsAll(keys);
            Stores.assertSound(store, keys.size() + 1L);
        }
    }

    private Path largest(String part) throws IOException {
        return Stores.files(folder).stream()
                .filter(file -> file.getFileName().toString().contains(part))
                .max(Comparator.comparingLong(file -> file.toFile().length()))
                .orElseThrow();
    }
}
