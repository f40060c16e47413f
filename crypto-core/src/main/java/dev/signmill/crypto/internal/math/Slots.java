package dev.signmill.crypto.internal.math;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Scratch objects by index, made on first use and then kept. One thread at a time. */
public final class Slots<T> {
    private final Supplier<T> factory;
    private Object[] made = new Object[0];
    private int used;

    public Slots(Supplier<T> factory) {
        this.factory = factory;
    }

    @SuppressWarnings("unchecked") // The array holds only what the factory made.
    public T get(int index) {
        if (index >= used) {
            reach(index + 1);
        }
        return (T) made[index];
    }

    private void reach(int count) {
        int old = made.length;
        if (count > old) {
            Object[] grown = Arrays.copyOf(made, Math.max(count, old + old / 2));
            for (int i = old; i < grown.length; i++) {
                grown[i] = factory.get();
            }
            made = grown;
        }
        used = count;
    }

    /** Wipes every slot handed out since the last call. */
    public void wipe(Consumer<T> wiper) {
        for (int i = 0; i < used; i++) {
            wiper.accept(get(i));
        }
        used = 0;
    }
}
