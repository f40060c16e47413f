package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.Network;
import dev.signmill.testing.Judges;
import dev.signmill.testing.SoftHsm;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Secrets that come from commands, pipes and tokens. */
class UnlockIT extends CommandCase {
    private static final String REQUEST = "{\"op\":\"sign\",\"key\":\"hot\",\"text\":\"x\",\"hash\":\"sha256\"}";

    @BeforeEach
    void store() {
        givenAStore();
        withoutC2();
    }

    @Test
    void aPassphraseCommandGetsNoRequestsAndNoSecretsAndIsNotQuoted() throws Exception {
        environment.put("SIGNMILL_PASSPHRASE", "not this one");
        Files.writeString(here.resolve("requests"), (REQUEST + "\n").repeat(3));
        Run stream = signmill("stream --passphrase-command 'cat; env >seen; echo open sesame' < requests");
        assertThat(stream.expect(0).lines()).hasSize(3).allMatch(line -> line.contains("signature"));
        assertThat(text(here.resolve("seen"))).contains("SIGNMILL_STORE").doesNotContain("not this one");

        assertThat(signmill("key list --passphrase-command 'echo hunter2; echo hunter2 >&2; exit 4'")
                        .complaint(3))
                .contains("--passphrase-command failed with status 4")
                .doesNotContain("hunter2");
    }

    @Test
    void everyFileMayBeAPipe() throws Exception {
        Judges.onThePath("bash");
        environment.remove("SIGNMILL_PASSPHRASE");
        Files.writeString(here.resolve("wif"), KeyFiles.toWif(HOT, Network.MAIN, false));
        Files.writeString(here.resolve("pipes"), """
                set -e; mkfifo fifo; echo open sesame >fifo &
                cat wif | "$S" key import piped --file /dev/stdin --passphrase-file fifo
                "$S" store backup copy --passphrase-file <(echo open sesame)
                cat copy | "$S" store restore - --store restored --passphrase-file <(echo open sesame)
                """);
        Run piped = run("bash pipes");
        assertThat(piped.expect(0)).isEqualTo(HOT.publicKey().toHex() + "  piped\n");
        assertThat(piped.err()).contains("Restored 2 keys");

        assertThat(run("echo open sesame | \"$S\" sign --key hot --hash sha256 --file - --passphrase-file /dev/stdin")
                        .complaint(3))
                .contains("standard input is wanted for two things");
    }

    @Test
    void aStoreMovesToATokenAndBack() throws Exception {
        SoftHsm hsm = new SoftHsm(here.resolve("hsm"));
        hsm.newToken(here.resolve("token"), "739154");
        environment.put(SoftHsm.VARIABLE, hsm.settings());
        Run moved = signmill("store passwd --new-pkcs11 token --new-pkcs11-pin-command 'echo 739154'");
        moved.expect(0);
        assertThat(moved.err()).contains("Made the key 'signmill'").doesNotContain("739154", "short");
        assertThat(signmill("key list --pkcs11 token").complaint(3))
                .as("the passphrase is not tried as the PIN")
                .contains("no PIN is given", "--pkcs11-pin-file");

        environment.put("SIGNMILL_PKCS11", "token");
        environment.put("SIGNMILL_PKCS11_PIN", "739154");
        signmill("store backup copy").expect(0);
        signmill("store restore copy --store restored").expect(0);
        signmill("store salvage salvaged --store restored").expect(0);
        Run back = signmill("store passwd --store salvaged --new-passphrase-command 'echo x'");
        back.expect(0);
        assertThat(back.err()).containsOnlyOnce("passphrase is short");
        assertThat(signmill("store check --store salvaged --passphrase-command 'echo x'")
                        .expect(0))
                .isEqualTo("1 key sound, no problems\n");
    }
}
