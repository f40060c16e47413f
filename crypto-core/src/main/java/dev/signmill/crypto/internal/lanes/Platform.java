package dev.signmill.crypto.internal.lanes;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import dev.signmill.crypto.internal.vector.Kernels;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.Set;

/** What the lanes need of the JVM and the processor, and how to tell that the JIT compiler has done its part. */
final class Platform {
    static final String NO_VECTOR_MODULE =
            "the vector module is not enabled; start Java with --add-modules jdk.incubator.vector";

    private Platform() {}

    static boolean isX64() {
        return Set.of("amd64", "x86_64").contains(System.getProperty("os.arch", ""));
    }

    static boolean hasVectorModule() {
        try {
            Class.forName("jdk.incubator.vector.DoubleVector", false, Platform.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    /** Why the lanes cannot run here, if they cannot, given the vector module. */
    static Optional<String> obstacle() {
        if (!isX64()) {
            return Optional.of("the lanes are tested on x86-64 only");
        }
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
            return Optional.of("the runtime lacks the module jdk.management, which the warm-up needs");
        }
        String vm = System.getProperty("java.vm.name", "");
        if (!vm.contains("Server VM") || flag("UseJVMCICompiler").equals("true")) {
            return Optional.of("the lanes need HotSpot's C2 compiler, which this JVM does not use");
        }
        boolean stopsEarly = flag("TieredCompilation").equals("true")
                && !flag("TieredStopAtLevel").equals("4");
        if (stopsEarly
                || flag("UseCompiler").equals("false")
                || flag("CompilationMode").equals("quick-only")) {
            return Optional.of("the C2 compiler is turned off");
        }
        if (Kernels.LANES < 4 || !flag("UseFMA").equals("true")) {
            return Optional.of("the JVM has no 256-bit vectors with FMA (AVX2) on this processor");
        }
        return Optional.empty();
    }

    /** Bytes this thread has allocated. Vector code allocates until C2 has compiled it, and not after. */
    static long allocatedBytes() {
        return Threads.BEAN.getCurrentThreadAllocatedBytes();
    }

    /** Processor time of this thread: unlike the clock, it does not count the time other threads take. */
    static long cpuNanos() {
        return Threads.BEAN.getCurrentThreadCpuTime();
    }

    private static final class Threads {
        static final ThreadMXBean BEAN = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    }

    private static String flag(String name) {
        try {
            return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption(name)
                    .getValue();
        } catch (IllegalArgumentException notInThisJvm) {
            return "";
        }
    }
}
