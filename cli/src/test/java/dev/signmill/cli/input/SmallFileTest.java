package dev.signmill.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.cli.terminal.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class SmallFileTest {
    @TempDir
    Path here;

    @Test
    void theLimitItselfIsAllowed() throws Exception {
        assertThat(SmallFile.read(Files.write(here.resolve("full"), new byte[2048]), 2048, ""))
                .hasSize(2048);
        Path over = Files.write(here.resolve("over"), new byte[2049]);
        assertThatThrownBy(() -> SmallFile.read(over, 2048, "; shorten it"))
                .isInstanceOf(Failure.class)
                .hasMessage(over + " is over 2 KiB; shorten it");
    }

    @Test
    void anEndlessFileIsRefused() {
        assertThatThrownBy(() -> SmallFile.read(Path.of("/dev/zero"), 1 << 20, ""))
                .hasMessage("/dev/zero is over 1 MiB");
    }

    @Test
    void aFifoIsReadToItsEnd() throws Exception {
        Path fifo = here.resolve("fifo");
        assertThat(new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor())
                .isZero();
        // More than a pipe holds, so that it takes several reads.
        String text = "0123456789".repeat(20_000);
        Files.writeString(here.resolve("text"), text);
        Process writer = new ProcessBuilder("sh", "-c", "exec cat text > fifo")
                .directory(here.toFile())
                .start();
        try {
            assertThat(SmallFile.read(fifo, 1 << 20, "")).asString().isEqualTo(text);
        } finally {
            writer.destroy();
        }
    }
}
