package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.CurveTask;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Computes public keys. */
final class KeyDerivation extends Operation<NonZeroPoint> {
    private static final Procedure<KeyDerivation, NonZeroPoint> PROCEDURE =
            new Procedure<>((work, batch) -> publicKeys(work, batch, item -> item.key), 1);

    private final SigningKey key;

    KeyDerivation(SigningKey key) {
        super(PROCEDURE);
        this.key = key;
    }

    /** The public key of each item's key; those not yet known are computed together, and remembered. */
    static <T> List<NonZeroPoint> publicKeys(Workspace work, List<T> items, Function<T, SigningKey> keys) {
        List<CurveTask> missing = work.selection();
        for (int i = 0; i < items.size(); i++) {
            SigningKey key = keys.apply(items.get(i));
            if (key.publicKey == null) {
                ScalarValue.read(key.secret, work.task(i).g());
                missing.add(work.task(i));
            }
        }
        work.path().multiplyGenerator(missing);
        List<NonZeroPoint> publicKeys = new ArrayList<>(items.size());
        for (int i = 0; i < items.size(); i++) {
            SigningKey key = keys.apply(items.get(i));
            NonZeroPoint known = key.publicKey;
            if (known == null) {
                known = NonZeroPoint.copyOf(work.task(i).point());
                key.publicKey = known;
            }
            publicKeys.add(known);
        }
        return publicKeys;
    }
}
