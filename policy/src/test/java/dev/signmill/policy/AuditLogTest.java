package dev.signmill.policy;

import static dev.signmill.policy.Samples.HEAD;
import static dev.signmill.policy.Samples.proposal;
import static dev.signmill.policy.Samples.rule;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.signmill.chains.Effect;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.policy.internal.log.Archiver;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuditLogTest extends GateCase {
    private void record(int count) throws IOException {
        restart();
        for (int i = 0; i < count; i++) {
            spend("1");
        }
    }

    /** With the checksum that a knowing forger would give it. */
    private static String forged(String line) {
        String start = line.substring(0, line.lastIndexOf(",\"crc\""));
        CRC32C crc = new CRC32C();
        crc.update(start.getBytes(StandardCharsets.UTF_8));
        return start + ",\"crc\":\"%08x\"}".formatted(crc.getValue());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyEditIsFoundAndRefused(boolean killed) throws IOException {
        record(4);
        if (killed) {
            kill();
        }
        close();
        Path file = logFiles().get(0);
        List<String> sound = Files.readAllLines(file);
        Map<Consumer<List<String>>, String> edits = Map.of(
                lines -> lines.set(1, lines.get(1).replace("local", "other")), "line 2, has been changed",
                lines -> lines.set(3, lines.get(3).replace("\"1000", "\"2000")), "line 4, has been changed",
                lines -> lines.set(1, forged(lines.get(1).replace("local", "other"))), "line 3, does not follow",
                lines -> lines.remove(0), "line 1, is not record 0",
                lines -> lines.add(2, lines.get(1)), "line 3, is not record 2",
                lines -> lines.add(lines.get(3)), "line 5, is not record 4",
                lines -> lines.add(""), "line 5, has been changed, or is no record",
                lines -> Collections.swap(lines, 2, 3), "line 3, is not record 2");
        for (var edit : edits.entrySet()) {
            List<String> lines = new ArrayList<>(sound);
            edit.getKey().accept(lines);
            Files.write(file, lines);
            assertThatIOException().isThrownBy(log::verify).withMessageContaining(edit.getValue());
            assertThatIOException().isThrownBy(this::restart).withMessageContaining("keep these files");
            assertThat(Files.readAllLines(file)).isEqualTo(lines);
        }
        Files.write(file, sound);
        assertThat(log.verify()).isEqualTo(4);
        Files.writeString(folder.resolve("more.jsonl"), "");
        assertThatIOException().isThrownBy(log::verify).withMessageContaining("no part of the log");
        Files.delete(folder.resolve("more.jsonl"));
        Files.delete(file);
        assertThatIOException().isThrownBy(log::verify).withMessageContaining("is missing");
        assertThatIOException().isThrownBy(this::restart).withMessageContaining("is missing");
    }

    @Test
    void aTornLastLineIsMendedWhereverItEnds() throws IOException {
        record(2);
        kill();
        Path file = logFiles().get(0);
        String whole = Files.readString(file);
        int second = whole.indexOf('\n') + 1;
        for (int end : new int[] {second + 1, whole.indexOf('}', second) + 1, whole.length() - 2, whole.length() - 1}) {
            Files.writeString(file, whole.substring(0, end));
            int kept = end == whole.length() - 1 ? 2 : 1;
            assertThat(log.verify()).isEqualTo(kept);
            restart();
            assertThat(List.of(spend(10 - kept + ".1"), spend(10 - kept + "")))
                    .containsExactly("limit_exceeded", "signed");
            assertThat(log.verify()).isEqualTo(kept + 2);
            kill();
        }
    }

    @Test
    void aCheckpointShowsALogThatWasCutRolledBackOrRewritten() throws IOException {
        String empty = log.checkpoint(WRAPPER);
        record(3);
        String three = log.checkpoint(WRAPPER);
        assertThat(gate.checkpoints(WRAPPER).get()).isEqualTo(three);
        spend("1");
        close();
        assertThat(List.of(
                        log.verify(empty),
                        log.verify(three),
                        log.verify(three.replace("\n", "\r\n").strip())))
                .containsOnly(4L);
        assertThatIOException()
                .isThrownBy(() -> log.verify(three.replace("\n3\n", "\n2\n")))
                .withMessageContaining("did not sign");
        String foreign = AuditLog.create(here.resolve("other"), WRAPPER).checkpoint(WRAPPER);
        assertThatIOException().isThrownBy(() -> log.verify(foreign)).withMessageContaining("another log");

        Path file = logFiles().get(0);
        Files.write(file, Files.readAllLines(file).subList(0, 2));
        assertThatIOException().isThrownBy(log::verify).withMessageContaining("by its snapshot it had 4");
        assertThatIOException().isThrownBy(this::restart).withMessageContaining("has been cut");
        Files.delete(folder.resolve("snapshot"));
        assertThat(log.verify()).isEqualTo(2);
        assertThatIOException().isThrownBy(() -> log.verify(three)).withMessageContaining("cut or rolled back");
        record(2);
        assertThatIOException().isThrownBy(() -> log.verify(three)).withMessageContaining("rewritten");
    }

    @Test
    void aNoteIsReadAsC2spSays() throws IOException {
        record(1);
        String note = log.checkpoint(WRAPPER);
        String ours = note.substring(note.indexOf('\u2014'));
        String body = note.replace(ours, "");
        String otherId = withByteChanged(ours, 0);
        String witnesses = "\u2014 example.com/witness AAAAAAAA\n".repeat(15);
        assertThat(log.verify(body + witnesses + otherId + ours)).isOne();
        for (String bad : List.of(
                body + otherId,
                note + withByteChanged(ours, 10),
                note.replace("\n1\n", "\n01\n"),
                note.replace("\n\n", "\n"),
                note.replace("\n\n", "\nan extension that was never signed\n\n"))) {
            assertThatIOException().as(bad).isThrownBy(() -> log.verify(bad));
        }
    }

    private static String withByteChanged(String signatureLine, int at) {
        int start = signatureLine.lastIndexOf(' ') + 1;
        byte[] bytes = Base64.getDecoder().decode(signatureLine.substring(start).strip());
        bytes[at] ^= 1;
        return signatureLine.substring(0, start) + Base64.getEncoder().encodeToString(bytes) + "\n";
    }

    @Test
    void theKeyIsSealed() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        KeyWrapper watching = new KeyWrapper() {
            @Override
            public byte[] wrap(byte[] seed, byte[] context) {
                seeds.addAll(List.of(seed, seed.clone()));
                return WRAPPER.wrap(seed, context);
            }

            @Override
            public Optional<byte[]> unwrap(byte[] sealed, byte[] context) {
                return Optional.empty();
            }
        };
        AuditLog other = AuditLog.create(here.resolve("other"), watching);
        assertThat(seeds.get(0)).as("wiped").containsOnly(0);
        assertThat(Files.readAllLines(here.resolve("other/key")))
                .containsExactly(
                        other.verifierKey(), Base64.getEncoder().encodeToString(WRAPPER.wrap(seeds.get(1), null)));
        assertThatIOException().isThrownBy(() -> other.checkpoint(watching)).withMessageContaining("did not seal");
    }

    @Test
    void archivedFilesBreakNeitherCheckpointsNorLimits() throws IOException {
        settings.fileBytes = 1500;
        record(1);
        String early = log.checkpoint(WRAPPER);
        record(7);
        String before = log.checkpoint(WRAPPER);
        List<Path> files = logFiles();
        AuditFolder audit = AuditFolder.open(folder);
        Path archive = here.resolve("archive");

        Files.move(files.get(1), here.resolve("aside"));
        assertThatIOException().isThrownBy(log::verify).withMessageContaining("files are missing");
        assertThatIOException().isThrownBy(() -> Archiver.archive(audit, archive, Instant.MAX));
        Files.move(here.resolve("aside"), files.get(1));

        assertThat(Archiver.archive(audit, archive, Instant.EPOCH)).isEmpty();
        assertThat(Archiver.archive(audit, archive, Instant.MAX))
                .hasSize(files.size() - 1)
                .hasSizeGreaterThan(1);
        assertThat(log.checkpoint(WRAPPER)).isEqualTo(before);
        restart();
        assertThat(List.of(spend("3"), spend("2"))).containsExactly("limit_exceeded", "signed");
        assertThat(log.verify(before)).isEqualTo(10);
        assertThatIOException().isThrownBy(() -> log.verify(early)).withMessageContaining("archived");
        History whole = new History(audit, List.of(archive)).through(audit.key().open(early));
        assertThat(List.of(
                        whole.first(),
                        whole.read((bytes, from, length) -> {}).tree.size()))
                .containsExactly(0L, 10L);

        close();
        Files.delete(folder.resolve("snapshot"));
        assertThatIOException().isThrownBy(this::restart).withMessageContaining("copy them back");
    }

    @Test
    void aPathIsRecordedAndRefusedAsTheRequestHasIt() throws IOException {
        settings.policy = Policy.parse(HEAD + "rules:\n" + rule("one", "raw, paths: [0/1]")).book;
        restart();
        for (String path : List.of("0/7", "m/44h/7")) {
            commit(judged(proposal(KeyRef.of("hot", path), List.of(), new Effect.Raw())));
        }
        assertThat(Files.readAllLines(logFiles().get(0)))
                .satisfiesExactly(
                        first -> assertThat(first).contains("\"path\":\"0/7\"", "the path 0/7"),
                        second -> assertThat(second).contains("\"path\":\"m/44'/7\"", "the path m/44'/7"));
    }
}
