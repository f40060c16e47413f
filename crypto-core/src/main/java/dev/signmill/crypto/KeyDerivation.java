package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.CurveTask;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Computes public keys. */
final class KeyDerivation extends Operation<NonZeroPoint> {
    private static final Procedure<KeyDerivation, NonZeroPoint> PROCEDURE = KeyDerivation::runAll;

    private final SigningKey key;

    KeyDerivation(SigningKey key) {
        super(PROCEDURE);
        this.key = key;
    }

    private static List<NonZeroPoint> runAll(Workspace work, List<KeyDerivation> batch) {
        NonZeroPoint[] publicKeys = publicKeys(work, batch, item -> item.key);
        for (int i = 0; i < batch.size(); i++) {
            batch.get(i).key.requireIntact(publicKeys[i], work.a, work.point);
        }
        return Arrays.asList(publicKeys);
    }

    /** The public key of each item's key; those not yet known are computed together. */
    static <T> NonZeroPoint[] publicKeys(Workspace work, List<T> items, Function<T, SigningKey> keys) {
        NonZeroPoint[] publicKeys = new NonZeroPoint[items.size()];
        List<CurveTask> missing = work.selection();
        for (int i = 0; i < items.size(); i++) {
            SigningKey key = keys.apply(items.get(i));
            NonZeroPoint known = key.publicKey;
            publicKeys[i] = known != null ? known : work.derived.get(key);
            if (publicKeys[i] == null) {
                ScalarValue.read(key.secret, work.task(i).g());
                missing.add(work.task(i));
            }
        }
        work.path().multiplyGenerator(missing);
        for (int i = 0; i < items.size(); i++) {
            if (publicKeys[i] == null) {
                publicKeys[i] = NonZeroPoint.copyOf(work.task(i).point());
                work.derived.put(keys.apply(items.get(i)), publicKeys[i]);
            }
        }
        return publicKeys;
    }
}
