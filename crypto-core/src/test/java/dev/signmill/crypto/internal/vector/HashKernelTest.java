package dev.signmill.crypto.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.sun.management.ThreadMXBean;
import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.testing.Jvm;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** On a busy machine C2 may reach the kernel before any profile of types has been gathered. */
class HashKernelTest {
    static final class Program {
        public static void main(String[] args) {
            int[] words = new int[18 * HashKernel.LANES];
            int[] idle = {};
            int[] twoRounds = new int[2];
            for (int i = 0; i < 30_000; i++) {
                HashKernel.compress(i % 50 == 0 ? words : idle, words, words, twoRounds);
            }
            ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long before = thread.getCurrentThreadAllocatedBytes();
            HashKernel.compress(words, words, words, twoRounds);
            long bytes = thread.getCurrentThreadAllocatedBytes() - before;
            System.out.println("allocated " + bytes + " bytes");
        }
    }

    @Test
    void compiledWithoutProfilesItAllocatesNothing() throws Exception {
        TestLanes.assumeSupported();
        assumeFalse(TestLanes.EMULATED, "emulated lanes are not compiled");
        List<String> flags = new ArrayList<>(TestLanes.widthFlags());
        flags.addAll(List.of("--add-modules=jdk.incubator.vector", "-Xbatch", "-XX:TypeProfileWidth=0"));
        assertThat(Jvm.run(flags, Program.class)).contains("allocated 0 bytes");
    }
}
