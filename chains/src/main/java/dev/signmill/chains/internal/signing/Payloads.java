package dev.signmill.chains.internal.signing;

import dev.signmill.chains.Signable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reaches the payload in a public {@link Signable}, so that none of its methods or supertypes has to show one. */
public final class Payloads {
    private static final class Slot {
        volatile @Nullable Function<Signable, Payload> getter;
    }

    private static final ClassValue<Slot> SLOTS = new ClassValue<>() {
        @Override
        protected Slot computeValue(Class<?> type) {
            return new Slot();
        }
    };

    private Payloads() {}

    /** Call it from the class's static initializer, which runs before it has an instance. */
    public static <T extends Signable> void register(Class<T> type, Function<T, Payload> getter) {
        SLOTS.get(type).getter = signable -> getter.apply(type.cast(signable));
    }

    static Payload of(Signable signable) {
        Function<Signable, Payload> getter = SLOTS.get(signable.getClass()).getter;
        if (getter == null) {
            throw new IllegalArgumentException(
                    signable.getClass().getName() + " cannot be signed; use a class of dev.signmill.chains");
        }
        return getter.apply(signable);
    }
}
