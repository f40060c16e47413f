package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.writing.StoreWriter;
import dev.signmill.testing.Jvm;
import dev.signmill.testing.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a process with SIGKILL at a random moment of each kind of work, and then looks at what it left. */
class CrashTest {
    /** Enough for a rekey and a restore to take several commits. */
    private static final int MANY = StoreWriter.BULK + 500;

    /** Enough for the other kinds of work, and far quicker to inspect. */
    private static final int FEW = 1_500;

    enum Work {
        CREATE,
        DELETE,
        PASSWD,
        REKEY,
        BACKUP,
        RESTORE
    }

    @TempDir
    static Path shared;

    /** The keys of the larger template, of which the smaller has the first. */
    private static List<KeyInfo> original;

    /** Does its work over and over, printing a line after each piece. After a minute it only waits to be killed. */
    static final class Victim {
        public static void main(String[] args) throws IOException {
            Work work = Work.valueOf(args[0]);
            Path here = Path.of(args[1]);
            try (KeyStore store = KeyStore.open(here.resolve("store"), FIRST)) {
                System.out.println("ready");
                long start = System.nanoTime();
                for (int i = 1; System.nanoTime() - start < 60e9 && i < FEW; i++) {
                    switch (work) {
                        case CREATE ->
                            store.generateSeries(
                                    "new" + i,
                                    i % 9 == 0 ? MANY : 20 * i,
                                    KeyKind.SINGLE,
                                    KeyPolicy.DEFAULT,
                                    made -> made.forEach(System.out::println));
                        case DELETE -> store.delete("key-" + i);
                        case PASSWD -> store.changeWrapper(new TestWrapper(i));
                        case REKEY -> store.rekey(QUIETLY);
                        case BACKUP -> store.backup(here.resolve("backup" + i), QUIETLY);
                        case RESTORE ->
                            KeyStore.restore(Path.of(args[2]), here.resolve("restored" + i), FIRST, QUIETLY);
                    }
                    System.out.println("done");
                }
                System.in.readAllBytes();
            }
        }
    }

    @BeforeAll
    static void createTemplates() {
        Stores.create(template(FEW), FEW);
        original = Stores.create(template(MANY), MANY);
        try (KeyStore store = KeyStore.openReadOnly(template(MANY), FIRST)) {
            store.backup(shared.resolve("backup"), QUIETLY);
        }
    }

    private static Path template(int keys) {
        return shared.resolve("store" + keys);
    }

    @Test
    void aRoundOfEach(@TempDir Path temp) throws Exception {
        rounds(temp, Work.values().length, 20, FEW);
    }

    @Test
    @Tag("soak")
    void twoHundredRounds(@TempDir Path temp) throws Exception {
        rounds(temp, 200, 21, MANY);
    }

    private void rounds(Path temp, int count, long seed, int usualSize) throws Exception {
        SplittableRandom random = Seeds.random(seed);
        Path tmpdir = Files.createDirectory(temp.resolve("tmp"));
        for (int round = 0; round < count; round++) {
            Work work = Work.values()[round % Work.values().length];
            Path here = temp.resolve("round" + round);
            int size = work == Work.REKEY ? MANY : usualSize;
            Stores.copy(template(size), here.resolve("store"));
            int delay = random.nextInt(work == Work.DELETE || work == Work.PASSWD ? 400 : 1_500);
            inspect(work, here, size, runAndKill(work, here, tmpdir, delay));
            SafeFiles.deleteTree(here);
        }
        assertThat(Stores.files(tmpdir))
                .filteredOn(file -> file.toFile().length() > 1 << 20)
                .as("native libraries")
                .hasSize(1);
    }

    private static List<String> runAndKill(Work work, Path here, Path tmpdir, int delay) throws Exception {
        Path log = here.resolve("log");
        Process victim = new ProcessBuilder(Jvm.command(
                        // With C2, it gets through several commits before it is killed.
                        List.of("-Djava.io.tmpdir=" + tmpdir, "-XX:TieredStopAtLevel=4"),
                        Victim.class.getName(),
                        work,
                        here,
                        shared.resolve("backup")))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            while (victim.isAlive() && !Files.readString(log).contains("ready")) {
                Thread.sleep(2);
            }
            Thread.sleep(delay);
        } finally {
            victim.destroyForcibly();
        }
        assertThat(victim.waitFor())
                .as("killed, not dead by itself: %s", Files.readString(log))
                .isEqualTo(128 + 9);
        String printed = Files.readString(log);
        // The kill may have cut the last line short.
        return printed.substring(0, printed.lastIndexOf('\n') + 1).lines().toList();
    }

    private static void inspect(Work work, Path here, int size, List<String> log) throws Exception {
        int done = (int) log.stream().filter("done"::equals).count();
        Path folder = here.resolve("store");
        KeyWrapper wrapper = work == Work.PASSWD ? survivor(folder, done) : FIRST;
        try (KeyStore reader = KeyStore.openReadOnly(folder, wrapper);
                KeyStore store = KeyStore.open(folder, wrapper)) {
            Set<String> present = store.list("").map(KeyInfo::toString).collect(Collectors.toSet());
            assertThat(reader.size()).isEqualTo(present.size());
            if (work != Work.CREATE && work != Work.DELETE) {
                assertThat(present).hasSize(size);
            }
            Stores.assertSound(store, present.size());

            int deleted = work != Work.DELETE ? 0 : size - present.size();
            assertThat(deleted).isBetween(work == Work.DELETE ? done : 0, done + 1);
            Set<String> due = new HashSet<>(
                    log.stream().filter(line -> line.matches("KeyInfo.*]")).toList());
            original.subList(deleted, size).forEach(key -> due.add(key.toString()));
            assertThat(present.containsAll(due))
                    .as("every acknowledged key is there")
                    .isTrue();
            if (work == Work.DELETE) {
                List<String> sealed = new ArrayList<>();
                original.subList(0, deleted)
                        .forEach(key -> sealed.add(Stores.text(Stores.row(template(size), Rows.ofKey(key.name())))));
                assertThat(sealed).noneMatch(Stores.everything(folder)::contains);
            }
            finish(work, here, done, store);
        }
    }

    /** The last wrapper that was acknowledged opens the store, or else the one that was being set. */
    private static KeyWrapper survivor(Path folder, int done) {
        try {
            KeyStore.openReadOnly(folder, new TestWrapper(done)).close();
            return new TestWrapper(done);
        } catch (StoreException e) {
            assertThat(e.reason()).isEqualTo(StoreException.Reason.WRONG_PASSPHRASE);
            return new TestWrapper(done + 1);
        }
    }

    /** What was cut short is either whole or can simply be run again. */
    private static void finish(Work work, Path here, int done, KeyStore store) {
        if (work == Work.REKEY) {
            store.rekey(QUIETLY);
            Stores.assertSound(store, MANY);
        }
        for (int i = Math.max(1, done); i <= done + 1 && (work == Work.BACKUP || work == Work.RESTORE); i++) {
            Path backup = work == Work.BACKUP ? here.resolve("backup" + i) : shared.resolve("backup");
            Path restored = here.resolve("restored" + i);
            if (i > done && Files.notExists(backup)) {
                store.backup(backup, QUIETLY);
            }
            if (work == Work.BACKUP || (i > done && !KeyStore.exists(restored))) {
                KeyStore.restore(backup, restored, FIRST, QUIETLY);
            }
            try (KeyStore copy = KeyStore.open(restored, FIRST)) {
                Stores.assertSound(copy, work == Work.BACKUP ? store.size() : MANY);
            }
        }
    }
}
