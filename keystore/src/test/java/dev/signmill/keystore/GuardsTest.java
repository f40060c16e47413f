package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.keystore.internal.state.Snapshot;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that ordinary use and ordinary damage do not reach. */
class GuardsTest {
    @TempDir
    Path temp;

    private Path folder;
    private List<KeyInfo> keys;

    @BeforeEach
    void create() {
        folder = temp.resolve("store");
        keys = Stores.create(folder, 3);
    }

    private void edit(List<Row> puts, List<byte[]> deletes) {
        Stores.edit(folder, database -> database.write(puts, deletes));
    }

    @Test
    void aRekeyKeepsTheOldDataKeyWhileARecordIsMissing() {
        byte[] row = Rows.ofKey("key-2");
        byte[] sealed = Stores.row(folder, row);
        edit(List.of(), List.of(row));
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            for (int i = 0; i < 2; i++) {
                assertThat(assertRefused(Reason.DAMAGED, () -> store.rekey(QUIETLY)))
                        .hasMessageContaining("has 2 keys, and should have 3");
            }
            assertThat(store.check(QUIETLY).problems())
                    .singleElement()
                    .asString()
                    .contains("2 records and 3 index");
        }
        edit(List.of(new Row(row, sealed)), List.of());
        Stores.assertSoundAndWritable(folder, keys);
    }

    @Test
    void aCheckCountsTheIndexAndKeepsAHundredProblems() {
        List<Row> strays = new ArrayList<>(List.of(new Row(Rows.indexPrefix(new byte[33]), Rows.EMPTY)));
        edit(strays, List.of());
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            assertThat(store.check(QUIETLY).problems())
                    .singleElement()
                    .asString()
                    .contains("3 records and 4 index");
            IntStream.range(0, 120).forEach(i -> strays.add(new Row(Rows.ofKey("stray-" + i), new byte[97])));
            edit(strays, List.of());
            CheckReport report = store.check(QUIETLY);
            assertThat(report.problemCount()).isEqualTo(121);
            assertThat(report.problems()).hasSize(100);
        }
    }

    @Test
    void aForgedRecordIsNotBackedUp() {
        edit(List.of(new Row(Rows.ofKey("key-2"), Stores.row(folder, Rows.ofKey("key-1")))), List.of());
        try (KeyStore store = KeyStore.openReadOnly(folder, FIRST)) {
            assertRefused(Reason.DAMAGED, () -> store.backup(temp.resolve("backup"), QUIETLY));
        }
        assertThat(temp.toFile().list()).containsExactly("store");
    }

    @Test
    void aHeaderThatIsGoneCutOrForged() {
        byte[] sound = Stores.row(folder, Rows.ofHeader());
        byte[] forged = sound.clone();
        forged[forged.length - 1] ^= 1;
        byte[] foreign = sound.clone();
        foreign[0] ^= 1;
        Map.of(
                        "fails its authentication",
                        forged,
                        "is cut short",
                        Arrays.copyOf(sound, 100),
                        "does not start as",
                        foreign)
                .forEach((why, header) -> assertThat(
                                assertRefused(Reason.DAMAGED, () -> Header.open(header, FIRST, null, "it")))
                        .hasMessageContaining(why));
        edit(List.of(), List.of(Rows.ofHeader()));
        assertThat(assertRefused(Reason.DAMAGED, () -> KeyStore.openReadOnly(folder, FIRST)))
                .hasMessageContaining("lost its header");
    }

    @Test
    void aWrapperIsHeldToItsSizes() {
        KeyWrapper bloated = new KeyWrapper() {
            @Override
            public byte[] wrap(byte[] dataKey, byte[] context) {
                return Arrays.copyOf(dataKey, 65_536);
            }

            @Override
            public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
                return Optional.of(Arrays.copyOf(wrapped, wrapped.length == 65_536 ? 32 : 7));
            }
        };
        assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.open(folder, bloated));
        try (KeyStore store = KeyStore.open(folder, FIRST)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> store.changeWrapper(bloated))
                    .withMessageContaining("65,535");
        }
    }

    @Test
    void aFileCannotAskForAnyArgon2Cost() {
        Passphrase passphrase = Passphrase.of(new char[] {'x'});
        for (int[] cost :
                new int[][] {{64, 0, 1}, {64, 1, 0}, {64, 17, 1}, {256, 1, 17}, {7, 1, 1}, {(2 << 20) + 1, 1, 1}}) {
            assertRefused(Reason.DAMAGED, () -> passphrase.unwrap(wrappedAt(cost), new byte[0]));
        }
        passphrase.close();
        assertThatIllegalStateException().isThrownBy(() -> passphrase.wrap(new byte[32], new byte[0]));
        assertThatIllegalArgumentException().isThrownBy(() -> Passphrase.of(new char[] {'\ud83d'}));
    }

    private static byte[] wrappedAt(int[] cost) {
        ByteBuffer out = ByteBuffer.allocate(96).put("argon2id".getBytes(StandardCharsets.US_ASCII));
        Arrays.stream(cost).forEach(out::putInt);
        return out.array();
    }

    @Test
    void whatIsClosedSealsAndReadsNothing() {
        Keyring ring;
        Snapshot snapshot;
        try (OpenStore store = OpenStore.follow(new StoreFolder(folder), FIRST, null)) {
            ring = store.header().keys();
            snapshot = store.snapshot();
            snapshot.close();
        }
        assertThatIllegalStateException().isThrownBy(() -> Header.first(ring).seal());
        assertThatIllegalStateException().isThrownBy(() -> snapshot.header().seal());
        assertThatIllegalStateException().isThrownBy(() -> snapshot.read((db, header) -> header));
    }

    @Test
    void aSignerDoesNotStayBehindTheHeadFile() throws Exception {
        Path ahead = Stores.copy(folder, temp.resolve("ahead"));
        try (KeyStore store = KeyStore.open(ahead, FIRST)) {
            store.disable("key-1");
        }
        try (KeyStore signer = KeyStore.openReadOnly(folder, FIRST)) {
            Files.move(ahead.resolve("db/HEAD"), folder.resolve("db/HEAD"), StandardCopyOption.ATOMIC_MOVE);
            assertThat(assertRefused(Reason.DAMAGED, signer::refresh)).hasMessageContaining("lost writes");
        }
    }

    @Test
    void aWriterThatReopensKeepsTheKeysThatAChangeIsUsing() {
        try (OpenStore store = OpenStore.lock(new StoreFolder(folder), FIRST, null)) {
            Keyring inUse = store.header().keys();
            store.writable();
            assertThat(Header.first(inUse).seal()).isNotEmpty();
        }
    }

    @Test
    void twoStoresAreNotCreatedInOneFolder() {
        Path target = temp.resolve("target");
        new StoreFolder(target).create(files -> assertRefused(Reason.LOCKED, () -> KeyStore.create(target, FIRST)));
    }
}
