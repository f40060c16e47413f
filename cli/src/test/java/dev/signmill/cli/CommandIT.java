package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.formats.Addresses;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.Network;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.Wire;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Base64;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** The launcher, and the commands that do one thing. */
class CommandIT extends CommandCase {
    @Test
    void theDemoVerifiesEveryResultMeetsALimitAndCleansUp() throws Exception {
        environment.put("JAVA_OPTS", "-Djava.io.tmpdir=" + Files.createDirectory(here.resolve("tmp")));
        Files.createSymbolicLink(here.resolve("link"), ROOT.resolve("signmill"));
        assertThat(run("./link demo --requests 3000").expect(0))
                .contains("3,000 of 3,000 valid", defaultPinning(), "engine")
                .containsPattern("allowed +1.5 ETH to 0x5aAeb\\w+\n +signed transaction 0x\\p{XDigit}{64}\n")
                .containsPattern("refused +another 1.5 ETH\n +.*eth-daily.*0.49937")
                .containsPattern("log +verified: 2 records");
        assertThat(here.resolve("tmp")).isDirectoryNotContaining("glob:**signmill-demo*");
        Files.delete(here.resolve("link"));
    }

    @Test
    void infoSaysWhichEngineAndWhy() throws Exception {
        String engine = Engine.shared().warmUp().join() ? Engine.shared().lanes() + " vector lanes" : "scalar path";
        assertThat(signmill("info").expect(0)).contains("engine    " + engine, "pinning   works");
        environment.put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        assertThat(signmill("info").expect(0)).contains("scalar path: the C2 compiler is turned off");
    }

    @Test
    void signAndVerifyATextInTheCLocale() throws Exception {
        withoutC2();
        givenAStore();
        String text = "@h\u00e9llo \u20ac";
        Files.writeString(here.resolve("message"), text);
        String signature = HexFormat.of()
                .formatHex(Ecdsa.sign(HOT, Hash.KECCAK256.digest(text.getBytes(StandardCharsets.UTF_8)))
                        .toDer());
        assertThat(signmill("sign --key hot --hash keccak256 --format der --text '" + text + "'")
                        .expect(0))
                .isEqualTo(signature + "\n");

        environment.clear();
        String verify = "verify --format der --public-key " + HOT.publicKey().toHex() + " --signature 0x" + signature;
        assertThat(signmill(verify + " --hash keccak256 --file message").expect(0))
                .isEqualTo("valid\n");
        assertThat(signmill(verify + " --hash sha256 --file - < message").expect(1))
                .isEqualTo("invalid\n");
        assertThat(signmill(verify + " --file message").complaint(2)).contains("never guesses");
        assertThat(signmill(verify + " --hash sha256 --text \"$(printf '\\351')\"")
                        .complaint(1))
                .contains("not text in this locale");
    }

    @Test
    void aBitcoinMessageIsSignedVerifiedAndRecovered() throws Exception {
        givenAStore();
        withoutC2();
        signmill("key new hd --hd").expect(0);
        Files.writeString(here.resolve("public.pem"), KeyFiles.toPublicPem(HOT.publicKey()));
        String message = " --hash bitcoin --text mine";
        String signature = signmill("sign --key hot --format bitcoin" + message).expect(0);
        Files.writeString(here.resolve("signature"), signature);
        assertThat(Base64.getDecoder().decode(signature.strip())).hasSize(65);
        assertThat(signmill("sign --key hd" + message).err()).startsWith("signmill: warning: key 'hd' is an HD key");

        environment.remove("SIGNMILL_STORE");
        String address = Addresses.p2wpkh(HOT.publicKey(), Network.MAIN);
        assertThat(run("printf mine | \"$S\" verify --hash bitcoin --file /dev/stdin --address " + address
                                + " --signature " + signature)
                        .expect(0))
                .isEqualTo("valid\n");
        assertThat(signmill("verify --public-key public.pem --signature signature" + message)
                        .expect(0))
                .isEqualTo("valid\n");
        assertThat(signmill("recover --signature signature" + message).expect(0))
                .isEqualTo(HOT.publicKey().toHex() + "\n");
    }

    @Test
    void theShortWayToTheHelpListsWhatTheLongWayDoes() throws Exception {
        withoutC2();
        assertThat(signmill("--help").expect(0))
                .contains("stream", "JSON Lines")
                .isEqualTo(signmill("help").expect(0));
    }

    @Test
    void aShortFileIsNotWorthTheLanes() throws Exception {
        environment.put("JAVA_OPTS", "-Xlog:class+load:file=loaded");
        assertThat(run("echo '{}' > short; \"$S\" stream short").expect(1)).contains("bad_request");
        assertThat(text(here.resolve("loaded")))
                .contains("dev.signmill.crypto.Engine ")
                .doesNotContain("jdk.incubator.vector");
    }

    @Test
    void aLongFileOfTheLongestLinesOpensTheStoreOnlyIfItNamesAKey() throws Exception {
        withoutC2();
        String verify =
                "{\"op\":\"verify\",\"publicKey\":\"%s\",\"hash\":\"sha256\",\"signature\":\"%s\",\"text\":\"%%s\"}\n"
                        .formatted(HOT.publicKey().toHex(), "01".repeat(64));
        String longest =
                verify.formatted("x".repeat(Wire.MAX_BYTES - verify.length())).repeat(3);
        Files.writeString(here.resolve("keyless"), verify.formatted("x") + longest);
        Run keyless = signmill("stream keyless");
        assertThat(keyless.expect(0)).isEqualTo("{\"valid\":false}\n".repeat(4));
        assertThat(keyless.err()).isEmpty();

        Files.writeString(
                here.resolve("keyed"),
                "{\"op\":\"sign\",\"key\":\"hot\",\"text\":\"x\",\"hash\":\"sha256\"}\n" + longest);
        Run keyed = signmill("stream keyed");
        assertThat(keyed.expect(3).lines()).hasSize(4);
        assertThat(keyed.err()).containsOnlyOnce("there is no store");
    }

    @Test
    void wrongUsageExitsWithTwoAndRepeatsNoSecret() throws Exception {
        withoutC2();
        assertThat(signmill("key").err()).contains("import", "delete");
        assertThat(signmill("strem").complaint(2)).contains("stream");
        assertThat(signmill("key import hot --file f " + SECRET + " abandon".repeat(12))
                        .complaint(2))
                .contains("<hidden>")
                .doesNotContain("abandon");
        assertThat(signmill("init --passphrase hunter2").complaint(2)).doesNotContain("hunter2");
        assertThat(signmill("stream --cpus 4000").complaint(2)).contains("CPU 4000");
        assertThat(signmill("key new --help").expect(0)).contains("--count", "--store");
    }
}
