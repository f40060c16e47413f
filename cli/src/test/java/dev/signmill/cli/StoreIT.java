package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class StoreIT extends CommandCase {
    @Test
    void passwdRekeyBackupRestoreAndCheck() throws Exception {
        givenAStore();
        withoutC2();
        Files.writeString(here.resolve("new"), "n\u00e9w one \r\n");
        signmill("store passwd --new-passphrase-file new").expect(0);
        assertThat(signmill("store rekey").complaint(3)).contains("wrong passphrase");
        signmill("store rekey --passphrase-file new").expect(0);

        String given = "export SIGNMILL_PASSPHRASE='ne\u0301w one '; exec \"$S\" ";
        try (KeyStore writer = KeyStore.open(here.resolve("my store"), Passphrase.of("n\u00e9w one ".toCharArray()))) {
            assertThat(run(given + "key new second").complaint(3)).contains("locked by another writer");
            run(given + "store backup copy").expect(0);
            assertThat(writer.size()).isEqualTo(1);
        }
        assertThat(run(given + "store restore copy").complaint(1)).contains("already a store");
        run(given + "store restore copy --store restored").expect(0);
        assertThat(run(given + "store check --store restored").expect(0)).isEqualTo("1 key sound, no problems\n");
    }

    @Test
    void whatIsMissingIsNamed() throws Exception {
        assertThat(signmill("key list").complaint(3)).contains("no store in my store", "signmill init");
        assertThat(here.resolve("my store")).doesNotExist();
        environment.remove("SIGNMILL_PASSPHRASE");
        assertThat(signmill("init").complaint(2)).contains("--passphrase-file");
        environment.clear();
        assertThat(signmill("key list").complaint(2)).contains("--store");
    }
}
