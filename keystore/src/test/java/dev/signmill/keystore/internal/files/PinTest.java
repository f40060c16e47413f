package dev.signmill.keystore.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PinTest {
    @TempDir
    Path temp;

    @Test
    void eachPinHasAPathOfItsOwnThatStaysWithTheFolderAlsoWhenInterrupted() throws Exception {
        Path folder = Files.createDirectory(temp.resolve("folder"));
        Pin first = Pin.of(folder, folder);
        Thread.currentThread().interrupt();
        try (Pin second = Pin.of(folder, folder)) {
            assertThat(Thread.interrupted()).isTrue();
            first.close();
            Files.move(folder, temp.resolve("moved"));
            Files.createDirectory(folder);
            Files.createFile(second.path().resolve("file"));
            assertThat(temp.resolve("moved/file")).exists();
            assertThat(second.isInPlace()).isFalse();
        }
    }

    @Test
    void withoutProcThereIsTheNameAndACheck() throws Exception {
        Path folder = Files.createDirectory(temp.resolve("folder"));
        try (DatabaseFolder files = withoutProc(folder)) {
            new Database(files, Mode.CREATE).close();
            assertThat(folder.resolve("CURRENT")).exists();
            files.requireInPlace();
            Files.move(folder, temp.resolve("moved"));
            Files.createDirectory(folder);
            assertThatThrownBy(files::requireInPlace).hasMessageContaining("moved or replaced");
        }
    }

    @Test
    void withoutProcAnEmojiIsRefusedAndNotCalledDamage() throws Exception {
        assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "this locale cannot name such a file");
        try (DatabaseFolder files = withoutProc(Files.createDirectory(temp.resolve("\ud83d\udd11")))) {
            assertThatThrownBy(() -> new Database(files, Mode.CREATE)).hasMessageEndingWith("rename the folder");
        }
    }

    private DatabaseFolder withoutProc(Path folder) throws IOException {
        return new DatabaseFolder(Pin.of(folder, folder, temp.resolve("no proc")), "the store");
    }
}
