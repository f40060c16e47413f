package dev.signmill.crypto.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class KernelGeneratorTest {
    @Test
    void theKernelsAreWhatTheGeneratorWrites() throws IOException {
        assertThat(Files.readString(KernelGenerator.TARGET)).isEqualTo(KernelGenerator.source());
    }
}
