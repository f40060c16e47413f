package dev.signmill.crypto.internal.protocol;

import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The secrets that a formula makes on its way, wiped together however it ends. One thread at a time. */
public final class Temporaries implements AutoCloseable {
    private final List<Runnable> wipes = new ArrayList<>();

    public <S extends Scalar> S of(S scalar) {
        wipes.add(scalar::wipe);
        return scalar;
    }

    public SigningKey of(SigningKey key) {
        wipes.add(key::wipe);
        return key;
    }

    public byte[] of(byte[] bytes) {
        wipes.add(() -> Arrays.fill(bytes, (byte) 0));
        return bytes;
    }

    /** As a key, a scalar can be multiplied in an engine's batch. */
    public SigningKey keyOf(NonZeroScalar scalar) {
        return of(SigningKey.of(scalar));
    }

    @Override
    public void close() {
        wipes.forEach(Runnable::run);
        wipes.clear();
    }
}
