package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.Engine;
import fr.acinq.secp256k1.Secp256k1;
import java.io.BufferedReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class StreamIT extends CommandCase {
    private static final HexFormat HEX = HexFormat.of();

    private static String request(int number) {
        return "{\"id\":%d,\"op\":\"sign\",\"key\":\"hot\",\"digest\":\"%064x\"}".formatted(number, number);
    }

    private static String peerSignature(String digest) {
        return HEX.formatHex(Secp256k1.get().sign(HEX.parseHex(digest), HEX.parseHex(SECRET), null));
    }

    @Test
    void theReadmesThreeCommandsInSeparateProcesses() throws Exception {
        assertThat(signmill("init").expect(0)).isEmpty();
        assertThat(signmill("key import hot --file '" + ROOT.resolve("examples/example-key.hex") + "'")
                        .expect(0))
                .isEqualTo(HOT.publicKey().toHex() + "  hot\n");
        Run stream = signmill("stream '" + ROOT.resolve("examples/withdrawals.jsonl") + "'");
        stream.expect(0);
        assertThat(stream.err()).isEmpty();
        assertThat(stream.json())
                .extracting(answer -> answer.get("id").asText())
                .containsExactly("w1", "w2", "w3", "w4", "w5");
        JsonNode first = parse(text(ROOT.resolve("examples/withdrawals.jsonl"))
                .lines()
                .findFirst()
                .orElseThrow());
        assertThat(stream.json().get(0).get("signature").asText())
                .isEqualTo(peerSignature(first.get("digest").asText()));
    }

    @Test
    @Tag("slow")
    void aLongFileIsSignedInTheLanesOnPinnedWorkersByDefault() throws Exception {
        givenAStore();
        Files.write(
                here.resolve("many"),
                IntStream.range(0, 70_000).mapToObj(StreamIT::request).toList());
        Run stream = signmill("stream many --summary");
        stream.expect(0);
        List<JsonNode> answers = stream.json();
        assertThat(answers).hasSize(70_000);
        for (int i = 0; i < answers.size(); i += 7) {
            assertThat(answers.get(i).get("id").asInt()).isEqualTo(i);
            assertThat(answers.get(i).get("signature").asText()).isEqualTo(peerSignature("%064x".formatted(i)));
        }
        String inLanes = Engine.shared().warmUp().join() ? "70,00\\d" : "0";
        assertThat(stream.err())
                .containsPattern(
                        "70,000 answered, 0 of them failed.*; " + inLanes + " in vector lanes; .* " + defaultPinning());
    }

    @Test
    void verifyingNeedsNoStoreAndInvalidIsAnAnswer() throws Exception {
        withoutC2();
        environment.clear();
        String verify = "{\"op\":\"verify\",\"publicKey\":\"%s\",\"digest\":\"%064x\",\"signature\":\"%s\"}";
        String signature = peerSignature("%064x".formatted(1));
        Files.write(
                here.resolve("checks"),
                IntStream.of(1, 2)
                        .mapToObj(i -> verify.formatted(HOT.publicKey().toHex(), i, signature))
                        .toList());
        assertThat(signmill("stream < checks").expect(0)).isEqualTo("{\"valid\":true}\n{\"valid\":false}\n");
        assertThat(run("{ echo '[]'; cat checks; } | \"$S\" stream --unordered --workers 1")
                        .expect(1))
                .contains("\"line\":1", "\"valid\":true");

        Run keyed = run("{ echo '" + request(1) + "'; cat checks; } | \"$S\" stream --store nowhere");
        assertThat(keyed.expect(3).lines()).hasSize(3).first().asString().contains("internal");
        assertThat(keyed.err()).containsOnlyOnce("there is no store in nowhere");
        assertThat(here.resolve("nowhere")).doesNotExist();
    }

    @Test
    void aCoProcessAnswersEachLineAndStopsSigningWhenAnotherProcessDisablesTheKey() throws Exception {
        withoutC2();
        givenAStore();
        Process signer = start(shell("exec \"$S\" stream"));
        PrintStream requests = new PrintStream(signer.getOutputStream(), true, StandardCharsets.UTF_8);
        BufferedReader answers = signer.inputReader(StandardCharsets.UTF_8);
        requests.println(request(1));
        assertThat(answers.readLine()).contains("signature");
        assertThat(signer.info().command())
                .as("the launcher replaced itself")
                .get()
                .asString()
                .endsWith("/java");

        assertThat(signmill("key disable hot").expect(0)).contains("disabled");
        Thread.sleep(1_000);
        requests.println(request(2));
        assertThat(answers.readLine()).contains("key_disabled");

        assertThat(signmill("key enable hot").expect(0)).doesNotContain("disabled");
        Thread.sleep(1_000);
        requests.println(request(3));
        assertThat(answers.readLine()).contains("signature");
        requests.close();
        assertThat(signer.waitFor()).isEqualTo(1);
    }

    /** Nobody reads at first, so the pipeline is full when the signal comes. It holds more with more workers. */
    @Test
    void sigtermDrains() throws Exception {
        withoutC2();
        givenAStore();
        Files.write(
                here.resolve("many"),
                IntStream.range(0, 30_000).mapToObj(StreamIT::request).toList());
        Process signer = start(shell("exec \"$S\" stream many --workers 2 --summary 2> err"));
        BufferedReader answers = signer.inputReader(StandardCharsets.UTF_8);
        assertThat(answers.readLine()).contains("signature");
        Thread.sleep(500);
        signer.toHandle().destroy();
        Thread.sleep(300);
        List<Integer> ids = answers.lines()
                .map(CommandCase::parse)
                .filter(answer -> answer.has("signature"))
                .map(answer -> answer.get("id").asInt())
                .toList();
        assertThat(signer.waitFor()).isEqualTo(143);
        assertThat(ids)
                .hasSizeBetween(2_000, 20_000)
                .isEqualTo(IntStream.rangeClosed(1, ids.size()).boxed().toList());
        assertThat(text(here.resolve("err")))
                .contains(String.format(Locale.ROOT, "%,d answered, 0 of", ids.size() + 1));
    }

    @Test
    void aClosedPipeEndsItQuietlyAndAFullDiskDoesNot() throws Exception {
        withoutC2();
        Run cut = run("yes '{}' | { \"$S\" stream; echo \"status $?\" >&2; } | head -n 2");
        assertThat(cut.expect(0).lines()).hasSize(2);
        assertThat(cut.err()).isEqualTo("status 141\n");
        assertThat(run("echo '{}' | \"$S\" stream > /dev/full").complaint(1))
                .contains("cannot write to standard output");
    }
}
