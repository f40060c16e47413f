package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.Stores.assertSigns;
import static dev.signmill.keystore.TestWrapper.FIRST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.StoreException.Reason;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A signer beside a writer. The second that these tests wait is the promise itself, so it holds on a busy machine too. */
class FollowingTest {
    private static final int A_SECOND = 1_000;

    @TempDir
    Path folder;

    private List<KeyInfo> keys;
    private KeyStore signer;
    private KeyStore writer;

    @BeforeEach
    void open() {
        keys = Stores.create(folder, 300);
        signer = KeyStore.openReadOnly(folder, FIRST);
        writer = KeyStore.open(folder, FIRST);
        keys.subList(0, 3).forEach(key -> assertSigns(signer, key));
    }

    @AfterEach
    void close() {
        signer.close();
        writer.close();
    }

    @Test
    void newDisabledAndDeletedKeysShowWithinASecondThoughCached() throws Exception {
        KeyInfo added = writer.generate("added", KeyKind.SINGLE, KeyPolicy.DEFAULT);
        writer.disable("key-1");
        writer.delete("key-2");
        Thread.sleep(A_SECOND);
        assertThat(signer.leaseIfCached(KeyRef.of("key-1"))).isEmpty();
        assertSigns(signer, added);
        assertRefused(Reason.KEY_DISABLED, () -> assertSigns(signer, keys.get(0)));
        assertRefused(Reason.UNKNOWN_KEY, () -> assertSigns(signer, keys.get(1)));
    }

    @Test
    void aSignerNeverFaltersWhileWritersComeAndGo() {
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> signing = CompletableFuture.runAsync(
                () -> {
                    for (int i = 0; !done.get(); i++) {
                        assertSigns(signer, keys.get(i % 100));
                        if (i % 50 == 0) {
                            KeyStore.openReadOnly(folder, FIRST).close();
                        }
                    }
                },
                task -> new Thread(task).start());
        try {
            for (int round = 0; round < 25; round++) {
                writer.delete("key-" + (200 + round));
                writer.rekey(QUIETLY);
                writer.close();
                writer = KeyStore.open(folder, FIRST);
            }
        } finally {
            done.set(true);
        }
        signing.join();
        Stores.assertSound(writer, 275);
    }

    @Test
    void aNewPassphraseLetsSignersGoOnUntilTheDataKeyChangesToo() throws Exception {
        writer.changeWrapper(new TestWrapper(1));
        KeyInfo added = writer.generate("added", KeyKind.SINGLE, KeyPolicy.DEFAULT);
        signer.refresh();
        assertSigns(signer, added);
        assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.openReadOnly(folder, FIRST));

        writer.rekey(QUIETLY);
        Thread.sleep(A_SECOND);
        assertThat(assertRefused(Reason.WRONG_PASSPHRASE, () -> assertSigns(signer, added)))
                .hasMessageContaining("open it again");
    }

    @Test
    void aSignerThatCannotSeeChangesStopsAndLaterResumes() throws Exception {
        Path head = folder.resolve("db/HEAD");
        byte[] sound = Files.readAllBytes(head);
        Stores.flip(head, 30, 0);
        Thread.sleep(A_SECOND);
        assertThat(signer.leaseIfCached(KeyRef.of("key-1"))).isEmpty();
        assertRefused(Reason.DAMAGED, () -> assertSigns(signer, keys.get(0)));
        Files.write(head, sound);
        assertSigns(signer, keys.get(0));
    }

    @Test
    void aSignerFollowsAStoreThatIsRestoredInItsPlace(@TempDir Path elsewhere) throws Exception {
        writer.disable("key-1");
        writer.backup(elsewhere.resolve("backup"), QUIETLY);
        for (int i = 0; i < 5; i++) {
            writer.enable("key-1");
        }
        writer.close();
        signer.refresh();
        assertSigns(signer, keys.get(0));

        KeyStore.restore(elsewhere.resolve("backup"), elsewhere.resolve("restored"), FIRST, QUIETLY);
        Files.move(folder.resolve("db"), elsewhere.resolve("old"));
        Files.move(elsewhere.resolve("restored/db"), folder.resolve("db"));
        Thread.sleep(A_SECOND);
        assertRefused(Reason.KEY_DISABLED, () -> assertSigns(signer, keys.get(0)));
    }

    @Test
    void aCommitThatCouldNotBeAcknowledgedStillReachesSignersAndIsToldTruly() throws Exception {
        Path obstacle = Files.createDirectory(folder.resolve("db/HEAD.partial"));
        assertThat(assertRefused(Reason.IO, () -> writer.changeWrapper(new TestWrapper(1))))
                .hasMessageStartingWith("the new passphrase or wrapper is in force");
        Files.delete(obstacle);
        writer.enable("key-3");
        Files.createDirectory(obstacle);
        assertRefused(Reason.IO, () -> writer.disable("key-1"));
        Thread.sleep(A_SECOND);
        assertRefused(Reason.KEY_DISABLED, () -> assertSigns(signer, keys.get(0)));

        Files.delete(obstacle);
        writer.rekey(QUIETLY);
        KeyStore.openReadOnly(folder, new TestWrapper(1)).close();
    }
}
