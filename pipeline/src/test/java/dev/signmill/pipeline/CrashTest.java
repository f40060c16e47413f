package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.KeyStore;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.gate.GateSettings;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.records.Recorded;
import dev.signmill.policy.internal.tree.Checkpoint;
import dev.signmill.testing.Jvm;
import dev.signmill.testing.Seeds;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A signer in a process of its own is killed, and its disk fills. No limit is passed, and all that left has its record. */
class CrashTest extends GuardedCase {
    private static final Pattern SIGNED = Pattern.compile("\\{\"id\":(\\d+),\"signedTransaction.*");

    /** Nonces. Each pays one wei, so that these are also the sum. */
    private final Set<Long> released = new HashSet<>();

    private final Set<Long> recorded = new HashSet<>();
    private final List<Process> started = new ArrayList<>();
    private long nonce;
    private long limit;

    /** The arguments are the store, the audit folder, and the limit in wei. */
    static final class Signer {
        public static void main(String[] args) throws IOException {
            GateSettings settings = new GateSettings();
            settings.audit = Path.of(args[1]);
            settings.fileBytes = 200_000;
            settings.policy = RulebookReader.parse(HEAD + """
                    limits: {year: {asset: eth, amount: 0.%018d, per: 365d}}
                    rules: [{name: pay, allow: transfer, callers: any, keys: hot, asset: eth, to: any, maxAmount: 1, maxFee: 0}]
                    """.formatted(Long.parseLong(args[2])));
            PipelineBuilder builder = Pipeline.builder().store(KeyStore.openReadOnly(Path.of(args[0]), Fixture.OPEN));
            builder.gate = Gate.open(settings);
            OutputStream out = new FileOutputStream(FileDescriptor.out);
            for (Answers answers : builder.build().processLines(System.in).toIterable(1)) {
                answers.writeTo(out);
            }
        }
    }

    @AfterEach
    void endSigners() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    private Process signer(Path log) throws IOException {
        List<String> flags = List.of("-XX:TieredStopAtLevel=1");
        started.add(new ProcessBuilder(Jvm.command(flags, Signer.class.getName(), folder, log, limit))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start());
        return started.get(started.size() - 1);
    }

    /** Until the signer dies. It goes back a little, as a caller does who has had no answers. */
    private Thread feed(Process signer) {
        nonce = Math.max(0, nonce - 20);
        Thread feeder = new Thread(() -> {
            try (OutputStream in = signer.getOutputStream()) {
                for (; ; nonce++) {
                    in.write(Withdrawals.line("hot", nonce, 1).getBytes(StandardCharsets.UTF_8));
                }
            } catch (IOException killed) {
                // That is how a round ends.
            }
        });
        feeder.start();
        return feeder;
    }

    private String take(BufferedReader answers) throws IOException {
        String line = answers.readLine();
        Matcher signed = SIGNED.matcher(line == null ? "" : line);
        if (signed.matches()) {
            released.add(Long.parseLong(signed.group(1)));
        }
        return line;
    }

    /** All that it wrote before it died has left too. */
    private void kill(Process signer, BufferedReader answers, Thread feeder) throws Exception {
        signer.toHandle().destroyForcibly();
        while (take(answers) != null) {}
        signer.waitFor();
        feeder.join();
    }

    /** It verifies the whole log. The checkpoint shows that the records which were read before are still the same. */
    private void check(Path log, String before) throws IOException {
        AuditFolder files = AuditFolder.open(log);
        Checkpoint earlier = files.key().open(before);
        History history = new History(files, List.of()).through(earlier);
        history.read((bytes, from, length) -> {
            if (history.tree().size() >= earlier.size()) {
                Recorded record = Recorded.parse(bytes, from, length);
                if (record.decision.equals("signed")) {
                    recorded.add(Long.parseLong(record.id));
                }
            }
        });
        assertThat(released.stream().filter(one -> !recorded.contains(one))).isEmpty();
        assertThat((long) recorded.size()).isLessThanOrEqualTo(limit);
    }

    @Test
    void threeKills() throws Exception {
        kills(3);
    }

    @Test
    @Tag("soak")
    @Timeout(3600)
    void twoHundredKills() throws Exception {
        kills(Integer.getInteger("soak.kills", 200));
    }

    /** The limit grows a little each round, so that many kills come just as it is reached. */
    private void kills(int rounds) throws Exception {
        SplittableRandom random = Seeds.random(15);
        for (int round = 0; round < rounds; round++) {
            limit += 500;
            String before = log.checkpoint(Fixture.OPEN);
            Process signer = signer(audit);
            Thread feeder = feed(signer);
            BufferedReader answers = signer.inputReader(StandardCharsets.UTF_8);
            if (round % 10 == 9) {
                // While it starts, and mends the log.
                Thread.sleep(random.nextInt(800));
            } else {
                for (int count = 1 + random.nextInt(700); count > 0; count--) {
                    assertThat(take(answers)).containsAnyOf("signedTransaction", "limit_exceeded");
                }
            }
            kill(signer, answers, feeder);
            check(audit, before);
        }
        assertThat(released).isNotEmpty();
        System.out.println(released.size() + " released of a limit of " + limit + ", in " + log.verify() + " records");
    }

    /** It mounts a small disk of its own, which needs root. */
    @Test
    @Tag("soak")
    @Timeout(1800)
    void aDiskThatFillsAndIsFreed(@TempDir Path disk) throws Exception {
        Assumptions.assumeTrue(new ProcessBuilder("mount", "-t", "tmpfs", "-o", "size=256m", "tmpfs", disk.toString())
                        .start()
                        .waitFor()
                == 0);
        try {
            fillAndFree(disk);
        } finally {
            endSigners();
            Jvm.run(List.of("umount", disk.toString()));
        }
    }

    private void fillAndFree(Path disk) throws Exception {
        SplittableRandom random = Seeds.random(16);
        Path small = disk.resolve("audit");
        AuditLog.create(small, Fixture.OPEN);
        limit = 1_000_000;
        for (int round = 0; round < 10; round++) {
            String before = AuditLog.at(small).checkpoint(Fixture.OPEN);
            Process signer = signer(small);
            Thread feeder = feed(signer);
            BufferedReader answers = signer.inputReader(StandardCharsets.UTF_8);
            assertThat(take(answers)).contains("signedTransaction");
            try (RandomAccessFile filler =
                    new RandomAccessFile(disk.resolve("filler").toFile(), "rw")) {
                filler.write(
                        new byte
                                [(int) (Files.getFileStore(disk).getUsableSpace()
                                        - random.nextInt(2_000_000, 4_000_000))]);
            } catch (IOException full) {
                // The signer got there first.
            }
            while (!take(answers).contains("the audit log cannot be written")) {}
            check(small, before);
            if (round % 2 == 0) {
                Files.delete(disk.resolve("filler"));
                while (!take(answers).contains("signedTransaction")) {}
            }
            kill(signer, answers, feeder);
            Files.deleteIfExists(disk.resolve("filler"));
            check(small, before);
        }
    }
}
