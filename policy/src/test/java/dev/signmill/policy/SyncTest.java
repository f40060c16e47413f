package dev.signmill.policy;

import static dev.signmill.policy.Samples.BOB;
import static dev.signmill.policy.Samples.fee;
import static dev.signmill.policy.Samples.pay;
import static dev.signmill.policy.Samples.transaction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.signmill.policy.internal.gate.Entry;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.Disk;
import dev.signmill.policy.internal.log.Journal;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A kill loses nothing that the kernel has, so only a watch on the syncs shows what a power cut would leave. */
class SyncTest extends GateCase {
    private final WatchedDisk disk = new WatchedDisk();

    private final class WatchedDisk implements Disk {
        private final Map<Path, Long> syncedBytes = new HashMap<>();
        private final Set<Path> syncedNames = new HashSet<>();
        volatile boolean failing;

        /** Only the last file is ever written. */
        @Override
        public synchronized void sync(FileDescriptor file) throws IOException {
            Disk.SYSTEM.sync(failing ? new FileDescriptor() : file);
            List<Path> files = logFiles();
            Path last = files.get(files.size() - 1);
            syncedBytes.put(last, Files.size(last));
        }

        @Override
        public synchronized void syncNames(Path path) throws IOException {
            Disk.SYSTEM.syncNames(path);
            try (Stream<Path> files = Files.list(path)) {
                syncedNames.clear();
                files.forEach(syncedNames::add);
            }
        }

        synchronized boolean keeps(Path file) {
            return syncedNames.contains(file);
        }

        synchronized long recordsAfterAPowerCut() throws IOException {
            long records = 0;
            for (Path file : syncedBytes.keySet()) {
                String kept = Files.readString(file).substring(0, Math.toIntExact(syncedBytes.get(file)));
                records += keeps(file) ? kept.lines().count() : 0;
            }
            return records;
        }
    }

    @BeforeEach
    void watch() {
        settings.disk = disk;
    }

    @Test
    void eachCommitIsOnTheDiskWhenItReturns() throws IOException {
        settings.fileBytes = 1000;
        restart();
        for (int records = 1; records <= 5; records++) {
            assertThat(spend("1")).isEqualTo("signed");
            assertThat(disk.recordsAfterAPowerCut()).isEqualTo(records);
        }
        List<Entry> many = LongStream.range(100, 1100)
                .mapToObj(nonce -> judged(transaction(nonce, pay("0", BOB), fee("0"))))
                .toList();
        gate.commit(many);
        assertThat(disk.recordsAfterAPowerCut()).isEqualTo(1005);
        assertThat(logFiles()).hasSizeGreaterThan(2);
    }

    @Test
    void whatAKilledProcessLeftUnsyncedIsSyncedBeforeItCounts() throws IOException {
        settings.disk = Disk.SYSTEM;
        restart();
        spend("1");
        kill();
        settings.disk = disk;
        restart();
        assertThat(disk.recordsAfterAPowerCut()).isOne();
    }

    @Test
    void aSyncThatFailsReleasesAndChargesNothing() throws Exception {
        restart();
        spend("4");
        disk.failing = true;
        assertThat(spend("6")).isEqualTo("internal");
        assertThat(log.verify()).isOne();
        AuditFolder files = AuditFolder.open(folder, disk);
        assertThatIOException().isThrownBy(() -> Journal.load(files).syncedCheckpoint(files));
        disk.failing = false;
        await(() -> gate.whyNotSigning().isEmpty());
        assertThat(List.of(spend("6"), spend("1"))).containsExactly("signed", "limit_exceeded");
    }

    @Test
    void aFreezeOutlastsAPowerCut() throws IOException {
        AuditFolder.open(folder, disk).setFrozen(true);
        assertThat(disk.keeps(folder.resolve("frozen"))).isTrue();
    }
}
