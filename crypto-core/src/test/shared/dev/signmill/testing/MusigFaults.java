package dev.signmill.testing;

import dev.signmill.crypto.PublicScalar;
import dev.signmill.crypto.musig.AggregateKey;
import java.lang.reflect.Field;
import java.util.AbstractList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A passing fault in MuSig2's arithmetic. */
public final class MusigFaults {
    private MusigFaults() {}

    /** The next so many reads of a signer's coefficient give its negation. */
    public static void spoilReads(AggregateKey key, int reads) throws ReflectiveOperationException {
        Field field = AggregateKey.class.getDeclaredField("coefficients");
        field.setAccessible(true);
        List<?> right = (List<?>) field.get(key);
        AtomicInteger left = new AtomicInteger(reads);
        field.set(key, new AbstractList<PublicScalar>() {
            @Override
            public PublicScalar get(int signer) {
                PublicScalar coefficient = (PublicScalar) right.get(signer);
                return left.getAndDecrement() > 0 ? coefficient.negate() : coefficient;
            }

            @Override
            public int size() {
                return right.size();
            }
        });
    }
}
