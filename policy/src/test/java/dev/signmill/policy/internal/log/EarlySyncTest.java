package dev.signmill.policy.internal.log;

import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EarlySyncTest {
    @Test
    void aLaterSyncNeverHidesOneThatFailed(@TempDir Path folder) throws IOException {
        try (FileOutputStream sound = new FileOutputStream(folder.resolve("log").toFile());
                EarlySync early = new EarlySync(Disk.SYSTEM)) {
            early.start(sound.getFD());
            early.await();
            early.start(new FileDescriptor());
            assertThatIOException().isThrownBy(early::await);
            early.start(sound.getFD());
            assertThatIOException().isThrownBy(early::await);
        }
    }
}
