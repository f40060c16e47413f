package dev.signmill.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoreIT extends CommandCase {
    @Test
    void passwdAndRekey() throws Exception {
        givenAStore();
        withoutC2();
        Files.writeString(here.resolve("new"), "n\u00e9w one \r\n");
        Run changed = signmill("store passwd --new-passphrase-file new");
        changed.expect(0);
        assertThat(changed.err()).contains("audit reseal");
        assertThat(signmill("store rekey").complaint(3)).contains("wrong passphrase");
        signmill("store rekey --passphrase-file new").expect(0);

        assertThat(run("export SIGNMILL_PASSPHRASE='ne\u0301w one '; exec \"$S\" store check")
                        .expect(0))
                .isEqualTo("1 key sound, no problems\n");
    }

    @Test
    void backupRestoreAndCheck() throws Exception {
        givenAStore();
        withoutC2();
        try (KeyStore writer = KeyStore.open(here.resolve("my store"), new CheapPassphrase("open sesame"))) {
            assertThat(signmill("key new second").complaint(3)).contains("locked by another writer");
            signmill("store backup copy").expect(0);
            assertThat(writer.size()).isEqualTo(1);
        }
        assertThat(signmill("store restore copy").complaint(1)).contains("already a store");
        signmill("store restore copy --store restored").expect(0);
        assertThat(signmill("store check --store restored").expect(0)).isEqualTo("1 key sound, no problems\n");
    }

    @Test
    void aKeyIsStoppedBesideDamageAndTheRestAreSalvaged() throws Exception {
        withoutC2();
        Path folder = here.resolve("my store");
        List<KeyInfo> keys = new ArrayList<>();
        try (KeyStore store = KeyStore.create(folder, new CheapPassphrase("open sesame"))) {
            store.generateSeries("k", 200, KeyKind.SINGLE, KeyPolicy.DEFAULT, keys::addAll);
            store.disable("k-100");
        }
        damageTheRecordOf(keys.get(98), folder);

        signmill("key disable k-101").expect(0);
        Run deletion = signmill("key delete k-102 --yes");
        assertThat(deletion.complaint(1)).contains("the key is deleted, but", "salvage");

        Run salvage = signmill("store salvage '\ud83d\udd11'");
        assertThat(salvage.expect(1)).isEqualTo("lost\tk-99\n");
        assertThat(salvage.err()).contains("Copied 198 keys");
        assertThat(signmill("key list --prefix k-10 --json --store '\ud83d\udd11'")
                        .json())
                .extracting(key -> key.get("name").asText() + " " + key.get("enabled"))
                .startsWith("k-10 true", "k-100 false", "k-101 false", "k-103 true");
    }

    private static void damageTheRecordOf(KeyInfo key, Path folder) throws IOException {
        try (DirectoryStream<Path> tables = Files.newDirectoryStream(folder.resolve("db"), "*.sst")) {
            for (Path table : tables) {
                byte[] bytes = Files.readAllBytes(table);
                int at = new String(bytes, ISO_8859_1).indexOf(new String(key.publicKeyBytes(), ISO_8859_1));
                if (at >= 0) {
                    bytes[at + 50] ^= 1;
                    Files.write(table, bytes);
                }
            }
        }
    }

    @Test
    void whatIsMissingIsNamed() throws Exception {
        withoutC2();
        assertThat(signmill("key list").complaint(3)).contains("no store in my store", "signmill init");
        assertThat(signmill("store salvage new").complaint(3)).contains("no store in my store");
        assertThat(here.resolve("my store")).doesNotExist();
        environment.remove("SIGNMILL_PASSPHRASE");
        assertThat(signmill("init").complaint(2)).contains("--passphrase-file");
        environment.clear();
        assertThat(signmill("key list").complaint(2)).contains("--store");
    }
}
