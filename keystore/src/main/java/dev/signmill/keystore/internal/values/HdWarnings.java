package dev.signmill.keystore.internal.values;

import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyRef;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Remembers which keys have been warned of each {@link HdTrap}, so that a stream says it once. Lock-free. */
public final class HdWarnings {
    /** After these it says no more, so neither its memory nor the log grows with the keys. */
    public static final int MOST = 100;

    private final ConcurrentSkipListSet<String> pathless = new ConcurrentSkipListSet<>();
    private final ConcurrentSkipListSet<String> overlong = new ConcurrentSkipListSet<>();
    private final AtomicInteger given = new AtomicInteger();

    /** The warning, if this use calls for one that has not been given. The depth is the one that the path leads to. */
    public @Nullable String next(KeyRef ref, KeyKind kind, int depth) {
        HdTrap trap = HdTrap.of(kind, ref.path(), depth);
        if (trap == null || given.get() >= MOST || !(trap == HdTrap.NO_PATH ? pathless : overlong).add(ref.name())) {
            return null;
        }
        int number = given.incrementAndGet();
        return number > MOST
                ? null
                : trap.warning(ref.name(), ref.path(), depth)
                        + (number == MOST ? ". After " + MOST + " such warnings, there are no more" : "");
    }
}
