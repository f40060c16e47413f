package dev.signmill.chains.bitcoin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.testing.Judges;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code @scure/btc-signer} signs and finalizes the same drawn PSBTs, with Taproot inputs, and all bytes must agree. */
@Tag("slow")
class ScureAgreementTest {
    private static final List<Lock.Kind> KINDS = Stream.of(Lock.Kind.values())
            .filter(kind -> kind.isTaproot() || kind == Lock.Kind.P2WPKH)
            .toList();

    @Test
    void drawnTransactions(@TempDir Path folder) throws Exception {
        compare(341, 40, folder);
    }

    @Test
    @Tag("soak")
    void manyDrawnTransactions(@TempDir Path folder) throws Exception {
        compare(new Random().nextLong(), 2_000, folder);
    }

    private static void compare(long seed, int count, Path folder) throws Exception {
        Path judges = Path.of("..", ".judges");
        Judges.require(judges.resolve("node_modules/@scure/btc-signer"));
        System.out.println("ScureAgreementTest seed " + seed);
        Random random = new Random(seed);
        List<DrawnSpend> drawn =
                Stream.generate(() -> DrawnSpend.of(random, KINDS)).limit(count).toList();
        Path requests = Files.write(
                folder.resolve("requests"),
                drawn.stream().map(ScureAgreementTest::line).toList());
        Path answers = folder.resolve("answers");
        Process node = new ProcessBuilder(
                        "node", "--input-type=module", "-e", Files.readString(Path.of("src/test/js/scure-sign.mjs")))
                .directory(judges.toFile())
                .redirectInput(requests.toFile())
                .redirectOutput(answers.toFile())
                .redirectErrorStream(true)
                .start();
        try {
            List<String> ours = drawn.stream()
                    .map(spend -> spend.finish().signedTransaction())
                    .toList();
            assertThat(node.waitFor(20, TimeUnit.MINUTES)).isTrue();
            assertThat(node.exitValue()).as("%s", Files.readString(answers)).isZero();
            assertThat(ours).containsExactlyElementsOf(Files.readAllLines(answers));
        } finally {
            node.destroyForcibly();
        }
    }

    private static String line(DrawnSpend spend) {
        return Stream.of(spend.draft().bytes(), spend.firstSecret(), spend.secondSecret())
                .limit(spend.kinds().stream().anyMatch(Lock.Kind::needsTwo) ? 3 : 2)
                .map(Draft.HEX::formatHex)
                .collect(Collectors.joining(" "));
    }
}
