package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.everything;
import static dev.signmill.keystore.Stores.text;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.state.OpenStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Searches the files byte by byte. Each search is first shown to find what is known to be there. */
class WhatFilesHoldTest {
    @TempDir
    Path temp;

    @Test
    void noSecretIsInTheClearInAnyByteOrder() throws Exception {
        Path folder = temp.resolve("store");
        List<KeyInfo> keys = Stores.create(folder, 50);
        List<byte[]> secrets = new ArrayList<>();
        try (KeyStore store = KeyStore.open(folder, FIRST);
                OpenStore inside = OpenStore.follow(new StoreFolder(folder), FIRST, null)) {
            keys.forEach(key ->
                    secrets.add(store.exportKey(KeyRef.of(key.name())).secret().toBytes()));
            store.generate("hd", KeyKind.HD, KeyPolicy.DEFAULT.withExportable(true));
            secrets.add(store.exportExtendedKey(KeyRef.of("hd")).chainCode());
            secrets.add(inside.header().keys().current().key());
            store.backup(temp.resolve("backup"), QUIETLY);
        }
        String files = everything(temp);
        assertThat(holdsInAnyOrder(files, keys.get(0).publicKey().toXOnly())).isTrue();
        assertThat(secrets).noneMatch(secret -> holdsInAnyOrder(files, secret));
        assertThat(text(Files.readAllBytes(temp.resolve("backup")))).doesNotContain("key-1");
    }

    /** Any 8 bytes of it, in either order of words and of the bytes in words of 1, 2, 4 or 8; raw or in hex. */
    private static boolean holdsInAnyOrder(String files, byte[] secret) {
        for (int mask : new int[] {0, 1, 3, 7, 31, 30, 28, 24}) {
            for (int from = 0; from < 32; from += 8) {
                byte[] piece = new byte[8];
                for (int i = 0; i < piece.length; i++) {
                    piece[i] = secret[(from + i) ^ mask];
                }
                String hex = HexFormat.of().formatHex(piece);
                if (files.contains(text(piece))
                        || files.contains(hex)
                        || files.contains(hex.toUpperCase(Locale.ROOT))) {
                    return true;
                }
            }
        }
        return false;
    }

    @Test
    void whatIsSealedIsTheFieldStorageForm() {
        Stores.create(temp, 1);
        try (OpenStore store = OpenStore.follow(new StoreFolder(temp), FIRST, null)) {
            Keyring keys = store.header().keys();
            byte[] context = Keyring.context(keys.identity(), 'k', new byte[] {'k', 'e', 'y', '-', '1'});
            byte[] sealed = keys.current().open(context, Stores.row(temp, Rows.ofKey("key-1")), 37);
            byte[] secret = store.loadOrThrow("key-1").key().secret().toBytes();
            assertThat(sealed).hasSize(32);
            for (int i = 0; i < 32; i++) {
                assertThat(sealed[i]).isEqualTo(secret[31 - i]);
            }
        }
    }

    @Test
    void deletingPurgesEveryVersionOfTheSealedSecret() throws Exception {
        Stores.create(temp, 20_000);
        try (KeyStore store = KeyStore.open(temp, FIRST)) {
            for (String name : List.of("key-777", "key-20000")) {
                String original = tail(Rows.ofKey(name));
                store.disable(name);
                String disabled = tail(Rows.ofKey(name));
                assertThat(everything(temp).contains(disabled)).isTrue();
                store.delete(name);
                assertThat(List.of(original, disabled)).noneMatch(everything(temp)::contains);
            }
        }
    }

    @Test
    void passwdPurgesTheOldWrappingAndRekeyTheOldRecords() throws Exception {
        List<KeyInfo> keys = Stores.create(temp, 100);
        String wrapping = text(Arrays.copyOfRange(Stores.row(temp, Rows.ofHeader()), 28, 88));
        String record = tail(Rows.ofKey("key-5"));
        assertThat(List.of(wrapping, record)).allMatch(everything(temp)::contains);
        try (KeyStore store = KeyStore.open(temp, FIRST)) {
            store.changeWrapper(new TestWrapper(1));
            assertThat(everything(temp).contains(wrapping)).isFalse();
            String rewrapped = text(Arrays.copyOfRange(Stores.row(temp, new TestWrapper(1), Rows.ofHeader()), 28, 88));
            store.rekey(QUIETLY);
            assertThat(List.of(rewrapped, record)).noneMatch(everything(temp)::contains);
        }
        try (KeyStore store = KeyStore.open(temp, new TestWrapper(1))) {
            assertThat(store.list("")).containsExactlyInAnyOrderElementsOf(keys);
            Stores.assertSound(store, 100);
        }
    }

    private String tail(byte[] row) {
        byte[] sealed = Stores.row(temp, row);
        return text(Arrays.copyOfRange(sealed, sealed.length - 48, sealed.length));
    }
}
