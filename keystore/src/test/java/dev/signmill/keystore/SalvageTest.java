package dev.signmill.keystore;

import static dev.signmill.keystore.KeyPolicy.DEFAULT;
import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.Stores.assertSound;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.keystore.internal.writing.StoreWriter;
import dev.signmill.testing.Seeds;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every record that authenticates is copied, the rest are listed, and no stopped key signs again unasked. */
class SalvageTest {
    @TempDir
    Path temp;

    private Path folder;
    private List<KeyInfo> keys;
    private Path table;
    private int salvages;

    private record Outcome(CheckReport report, List<KeyInfo> copied, List<String> lost, List<String> doubtful) {
        List<KeyInfo> enabled() {
            return copied.stream().filter(KeyInfo::isEnabled).toList();
        }
    }

    /** Two tables, so that one more commit starts no merge. */
    @BeforeEach
    void create() throws IOException {
        folder = temp.resolve("store");
        keys = new ArrayList<>(Stores.create(folder, 200));
        table = Stores.largestTable(folder);
    }

    private Outcome salvage() throws IOException {
        return salvage(folder, FIRST, false);
    }

    private Outcome salvage(Path damaged, KeyWrapper wrapper, boolean keep) throws IOException {
        List<String> lost = new ArrayList<>();
        List<String> doubtful = new ArrayList<>();
        Path target = temp.resolve("salvaged" + salvages++);
        String before = Stores.everything(damaged);
        CheckReport report = KeyStore.salvage(damaged, target, wrapper, new SalvageListener() {
            @Override
            public void lost(String name) {
                lost.add(name);
            }

            @Override
            public boolean keepsDoubtful(KeyInfo key) {
                doubtful.add(key.name());
                return keep;
            }
        });
        assertThat(Stores.everything(damaged).equals(before))
                .as("the files are untouched")
                .isTrue();
        try (KeyStore store = KeyStore.openReadOnly(target, wrapper)) {
            assertSound(store, report.soundKeys());
            return new Outcome(report, store.list("").toList(), lost, doubtful);
        }
    }

    /** Commits one change, which leaves the older records where they are, and returns its table. */
    private Path stop(String name, boolean delete) throws IOException {
        try (OpenStore store = OpenStore.lock(new StoreFolder(folder), FIRST, null)) {
            if (delete) {
                List<byte[]> rows = List.of(
                        Rows.ofKey(name), Rows.ofIndex(store.loadOrThrow(name).info()));
                store.commit(store.writable().revised().plusKeys(-1), List.of(), rows);
            } else {
                new StoreWriter(store).setEnabled(name, false);
            }
        }
        keys.removeIf(key -> key.name().equals(name));
        List<Path> tables = Stores.tables(folder);
        return tables.get(tables.size() - 1);
    }

    private int recordOf(int index) throws IOException {
        return Stores.offsetOf(keys.get(index).publicKeyBytes(), table) - 4;
    }

    @Test
    void aSoundStoreIsCopiedAsItIs() throws Exception {
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            store.generateSeries("hd", 1_100, KeyKind.HD, DEFAULT, made -> {});
            store.generate("n".repeat(200), KeyKind.UNCOMPRESSED, DEFAULT);
            store.delete("key-3");
            store.disable("key-2");
            keys = store.list("").toList();
            assertRefused(Reason.LOCKED, this::salvage);
        }
        Outcome outcome = salvage();
        assertThat(outcome.copied()).isEqualTo(keys);
        assertThat(outcome.report().isSound()).isTrue();
        assertRefused(Reason.WRONG_PASSPHRASE, () -> salvage(folder, new TestWrapper(1), false));
        assertRefused(Reason.NO_STORE, () -> salvage(temp, FIRST, false));
        Stores.assertSoundAndWritable(temp.resolve("salvaged1"), keys);
    }

    @Test
    void oneFlippedBitCostsOneKeyAndNotItsBlock() throws Exception {
        stop("key-200", true);
        Stores.flip(table, recordOf(98) + 60, 0);
        Outcome outcome = salvage();
        assertThat(outcome.lost()).containsExactly(keys.remove(98).name());
        assertThat(outcome.copied()).containsExactlyInAnyOrderElementsOf(keys);
        assertThat(outcome.report().problems()).containsExactly("keys that are lost: 1");
    }

    @Test
    void recordsWhoseNamesOrLengthsAreDamagedAreFoundThroughTheIndex() throws Exception {
        stop("key-100", true);
        int record = recordOf(9);
        byte[] bytes = Files.readAllBytes(table);
        Arrays.fill(bytes, record - 12, record, (byte) 0x55);
        Files.write(table, bytes);
        Outcome outcome = salvage();
        assertThat(outcome.copied()).containsExactlyInAnyOrderElementsOf(keys);
        assertThat(outcome.report().isSound()).isTrue();
    }

    @Test
    void aGarbledNameThatSortsIntoASoundBlockIsNoLostKey() throws Exception {
        Stores.flip(table, Stores.offsetOf("key-1".getBytes(StandardCharsets.UTF_8), table) + 4, 3);
        Outcome outcome = salvage();
        assertThat(outcome.copied()).containsExactlyInAnyOrderElementsOf(keys);
        assertThat(outcome.lost()).isEmpty();
    }

    @Test
    void keysThatAreGoneWithTheirIndexAreCounted() throws Exception {
        Files.write(table, Arrays.copyOf(Files.readAllBytes(table), recordOf(99)));
        Outcome outcome = salvage();
        assertThat(outcome.enabled()).extracting(KeyInfo::name).containsExactly("key-1", "key-10");
        assertThat(outcome.report().problems()).containsExactly("keys that are lost with their names: 198");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStopThatDamageHidesLeavesTheKeyDisabledAndListed(boolean delete) throws Exception {
        Path newest = stop("key-7", delete);
        Stores.flip(newest, Stores.offsetOf("key-7".getBytes(StandardCharsets.UTF_8), newest), 0);
        Outcome outcome = salvage();
        assertThat(outcome.doubtful()).contains("key-7");
        assertThat(outcome.enabled()).extracting(KeyInfo::name).doesNotContain("key-7");
        assertThat(outcome.copied()).hasSize(200);
        assertThat(outcome.report().isSound()).isFalse();
        assertThat(salvage(folder, FIRST, true).enabled()).hasSize(200);
    }

    @Test
    void aNewerRecordThatIsForgedDoesNotBringBackTheOlderInSilence() throws Exception {
        folder = temp.resolve("restored");
        try (KeyStore store = KeyStore.open(temp.resolve("store"), FIRST)) {
            store.enable("key-1");
            store.backup(temp.resolve("backup"), QUIETLY);
        }
        KeyStore.restore(temp.resolve("backup"), folder, FIRST, QUIETLY);
        byte[] forged = Stores.row(folder, Rows.ofKey("key-1"));
        List<Row> rows = List.of(new Row(Rows.ofKey("key-7"), forged), new Row(Rows.ofKey("stranger"), forged));
        Stores.edit(folder, database -> database.write(rows, List.of()));
        Outcome outcome = salvage();
        assertThat(outcome.doubtful()).containsExactly("key-7");
        assertThat(outcome.lost()).containsExactly("stranger");
        assertThat(outcome.enabled()).hasSize(199);
    }

    @ParameterizedTest
    @ValueSource(strings = {"CURRENT", "HEAD", "newest table"})
    void whereATableMayBeMissingEveryKeyIsInDoubt(String missing) throws Exception {
        Path newest = stop("key-7", true);
        boolean tableGone = missing.contains("table");
        Files.delete(tableGone ? newest : folder.resolve("db").resolve(missing));
        Outcome outcome = salvage();
        assertThat(outcome.enabled()).isEmpty();
        assertThat(outcome.doubtful()).hasSize(tableGone ? 200 : 199);
        assertThat(outcome.report().problems()).hasSize(missing.equals("CURRENT") ? 1 : 2);
    }

    @Test
    void whereNoKeyWasEverStoppedNoneIsInDoubt() throws Exception {
        Files.delete(folder.resolve("db/CURRENT"));
        Outcome outcome = salvage();
        assertThat(outcome.copied()).containsExactlyInAnyOrderElementsOf(keys);
        assertThat(outcome.report().isSound()).isTrue();
    }

    @Test
    void aLeftoverDeletionDoesNotCostTheKeyThatTookTheName() throws Exception {
        Path deletion = stop("key-7", true);
        byte[] leftover = Files.readAllBytes(deletion);
        KeyInfo again;
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            again = store.generate("key-7", KeyKind.SINGLE, DEFAULT);
            store.rekey(QUIETLY);
        }
        Files.write(deletion, leftover);
        assertThat(salvage().enabled()).contains(again).hasSize(200);
        Files.delete(folder.resolve("db/CURRENT"));
        assertThat(salvage(folder, FIRST, true).enabled()).contains(again).hasSize(200);
    }

    @Test
    void aPassphraseThatWasGivenUpDoesNotSalvage() throws Exception {
        try (OpenStore store = OpenStore.lock(new StoreFolder(folder), FIRST, null)) {
            Header header = store.writable();
            store.commit(header.withKeys(header.keys().wrappedBy(new TestWrapper(1))), List.of(), List.of());
        }
        assertRefused(Reason.WRONG_PASSPHRASE, this::salvage);
        assertThat(salvage(folder, new TestWrapper(1), false).enabled()).hasSize(200);
    }

    @Test
    void withoutAHeaderNothingIsMade() throws Exception {
        for (Path each : Stores.tables(folder)) {
            Stores.flip(each, 60, 0);
        }
        assertThat(assertRefused(Reason.DAMAGED, this::salvage)).hasMessageContaining("no header that opens");
        assertThat(temp.resolve("salvaged0")).doesNotExist();
    }

    @Test
    void damageAtRandom() throws Exception {
        damageAtRandom(8, 31);
    }

    @Test
    @Tag("soak")
    void muchDamageAtRandom() throws Exception {
        damageAtRandom(1_500, 32);
    }

    private void damageAtRandom(int rounds, long seed) throws Exception {
        SplittableRandom random = Seeds.random(seed);
        Path base = Stores.copy(folder, temp.resolve("base"));
        List<KeyInfo> all = List.copyOf(keys);
        for (boolean delete : List.of(false, true)) {
            folder = Stores.copy(base, temp.resolve("stopped" + delete));
            keys = new ArrayList<>(all);
            stop("key-77", delete);
            for (int round = 0; round < rounds / 2; round++) {
                Path copy = Stores.copy(folder, temp.resolve("copy"));
                List<Path> files = new ArrayList<>(Stores.tables(copy));
                files.addAll(Stores.files(copy).stream()
                        .filter(file -> file.toString().contains("MANIFEST"))
                        .toList());
                Path file = files.get(random.nextInt(files.size()));
                byte[] bytes = Files.readAllBytes(file);
                int at = random.nextInt(bytes.length);
                if (random.nextBoolean()) {
                    bytes[at] ^= (byte) (1 << random.nextInt(8));
                } else {
                    Arrays.fill(bytes, at, Math.min(bytes.length, at + random.nextInt(600)), (byte) random.nextInt(2));
                }
                Files.write(file, bytes);
                assertNothingIsLostOrRevivedInSilence(salvage(copy, FIRST, false), Stores.everything(copy));
                SafeFiles.deleteTree(copy);
            }
        }
    }

    private void assertNothingIsLostOrRevivedInSilence(Outcome outcome, String files) {
        assertThat(Set.copyOf(keys).containsAll(outcome.enabled()))
                .as("only live keys are enabled")
                .isTrue();
        Set<String> copied = outcome.copied().stream().map(KeyInfo::name).collect(Collectors.toSet());
        assertThat(outcome.lost()).noneMatch(copied::contains).allMatch(name -> name.matches("key-[0-9]+"));
        assertThat(outcome.report().isSound())
                .isEqualTo(outcome.enabled().size() == keys.size()
                        && outcome.doubtful().isEmpty());
        for (KeyInfo key : keys) {
            if (!copied.contains(key.name())) {
                assertThat(files.contains(Stores.text(Stores.row(folder, Rows.ofKey(key.name())))))
                        .as("%s is left behind though its record is whole", key.name())
                        .isFalse();
            }
        }
    }
}
