package dev.signmill.crypto.internal.math;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Watches the small constants that signer and checks share, where a flipped bit would fool both. Tables of points need
 * no watching: a damaged entry leaves the curve. Thread-safe, with no locks.
 */
public final class Constants {
    private static final AtomicReference<@Nullable Watched> WATCHED = new AtomicReference<>();

    private Constants() {}

    private static final class Watched {
        final Object array;
        final long checksum;
        final @Nullable Watched next;

        Watched(Object array, @Nullable Watched next) {
            this.array = array;
            this.next = next;
            checksum = presentChecksum();
        }

        long presentChecksum() {
            return array instanceof long[] words ? Checksum.of(words) : Checksum.of((byte[]) array);
        }
    }

    /** For static initializers only: the array is kept for good, and nothing may write to it. */
    public static long[] watch(long[] constant) {
        WATCHED.updateAndGet(others -> new Watched(constant, others));
        return constant;
    }

    /** As {@link #watch(long[])}, for a multiple of eight bytes. */
    public static byte[] watch(byte[] constant) {
        WATCHED.updateAndGet(others -> new Watched(constant, others));
        return constant;
    }

    /** Call this after the work that it is to vouch for: a flipped bit stays, so none had flipped by then. */
    public static void requireIntact() {
        for (Watched watched = WATCHED.get(); watched != null; watched = watched.next) {
            if (watched.presentChecksum() != watched.checksum) {
                throw new ArithmeticFault(
                        "a constant has changed in memory; restart the process, and test the machine");
            }
        }
    }
}
