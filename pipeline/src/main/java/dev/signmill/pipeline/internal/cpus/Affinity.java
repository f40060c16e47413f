package dev.signmill.pipeline.internal.cpus;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The calling thread's CPU mask, through Linux's own calls. */
public final class Affinity {
    /** Linux is built for at most 8,192 CPUs. */
    private static final int WORDS = 128;

    private static final int CALLING_THREAD = 0;
    private static final @Nullable Libc LIBC;
    private static final @Nullable String PROBLEM;

    /** The names are C's. */
    interface Libc extends Library {
        int sched_getaffinity(int thread, NativeLong size, long[] mask) throws LastErrorException;

        int sched_setaffinity(int thread, NativeLong size, long[] mask) throws LastErrorException;
    }

    static {
        Libc libc = null;
        String problem = "pinning needs Linux";
        if (System.getProperty("os.name").equals("Linux")) {
            try {
                libc = Native.load("c", Libc.class);
                read(libc);
                problem = null;
            } catch (LinkageError | RuntimeException e) {
                libc = null;
                problem = "the system's affinity calls cannot be reached through JNA ("
                        + String.valueOf(e.getMessage()).lines().findFirst().orElse("") + ")";
            }
        }
        LIBC = libc;
        PROBLEM = problem;
    }

    private Affinity() {}

    public static Optional<String> whyUnsupported() {
        return Optional.ofNullable(PROBLEM);
    }

    /** Empty where unsupported. */
    public static List<Integer> ofCurrentThread() {
        return LIBC == null ? List.of() : read(LIBC);
    }

    /** Why not, if it failed. The kernel may narrow a mask without saying so, so it is read back. */
    public static Optional<String> pinCurrentThread(int cpu) {
        if (LIBC == null) {
            return whyUnsupported();
        }
        long[] mask = new long[WORDS];
        mask[cpu / Long.SIZE] = 1L << (cpu % Long.SIZE);
        try {
            LIBC.sched_setaffinity(CALLING_THREAD, new NativeLong(WORDS * (long) Long.BYTES), mask);
            return read(LIBC).equals(List.of(cpu))
                    ? Optional.empty()
                    : Optional.of("the kernel ignored the request for CPU " + cpu);
        } catch (LastErrorException e) {
            return Optional.of("the kernel refused CPU " + cpu + ": " + e.getMessage());
        }
    }

    private static List<Integer> read(Libc libc) {
        long[] mask = new long[WORDS];
        libc.sched_getaffinity(CALLING_THREAD, new NativeLong(WORDS * (long) Long.BYTES), mask);
        return BitSet.valueOf(mask).stream().boxed().toList();
    }
}
