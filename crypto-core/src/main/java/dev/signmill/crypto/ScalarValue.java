package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** What stands behind the four scalar types: the limbs, and one subclass for each pair of markers. */
abstract sealed class ScalarValue implements Scalar {
    private final ScalarLimbs limbs;
    private volatile boolean wiped;

    private ScalarValue(ScalarLimbs limbs) {
        this.limbs = limbs;
    }

    static final class Secret extends ScalarValue {
        private Secret(ScalarLimbs limbs) {
            super(limbs);
        }
    }

    static final class SecretNonZero extends ScalarValue implements NonZeroScalar {
        private SecretNonZero(ScalarLimbs limbs) {
            super(limbs);
        }
    }

    static final class Public extends ScalarValue implements PublicScalar {
        private Public(ScalarLimbs limbs) {
            super(limbs);
        }
    }

    static final class PublicNonZero extends ScalarValue implements PublicNonZeroScalar {
        private PublicNonZero(ScalarLimbs limbs) {
            super(limbs);
        }
    }

    /** Takes the limbs over. */
    static Scalar of(ScalarLimbs limbs, boolean nonZero, boolean isPublic) {
        if (isPublic) {
            return nonZero ? new PublicNonZero(limbs) : new Public(limbs);
        }
        return nonZero ? new SecretNonZero(limbs) : new Secret(limbs);
    }

    /** Takes the limbs over, with the markers of the model. */
    static Scalar like(Scalar model, ScalarLimbs limbs) {
        return of(limbs, model instanceof NonZeroScalar, model.isPublic());
    }

    /** Checks a temporary for zero, and wipes it. */
    static Optional<NonZeroScalar> consume(Scalar temporary) {
        Optional<NonZeroScalar> checked = temporary.toNonZero();
        temporary.wipe();
        return checked;
    }

    /** The only way to the limbs. It looks at the flag after copying, so a half-wiped value never gets out. */
    static ScalarLimbs read(Scalar scalar, ScalarLimbs out) {
        ScalarValue value = (ScalarValue) scalar;
        out.set(value.limbs);
        VarHandle.loadLoadFence();
        if (value.wiped) {
            out.clear();
            throw new IllegalStateException("this secret has been wiped; wipe it only after its last use");
        }
        return out;
    }

    static ScalarLimbs copyOf(Scalar scalar) {
        return read(scalar, new ScalarLimbs());
    }

    /** Applies an operation that leaves its result in the first of two copies. */
    static Scalar combine(Scalar a, Scalar b, boolean nonZero, BiConsumer<ScalarLimbs, ScalarLimbs> operation) {
        ScalarLimbs result = copyOf(a);
        ScalarLimbs operand = copyOf(b);
        operation.accept(result, operand);
        operand.clear();
        return of(result, nonZero, a.isPublic() && b.isPublic());
    }

    static boolean test(Scalar scalar, ToIntFunction<ScalarLimbs> flag) {
        ScalarLimbs copy = copyOf(scalar);
        int result = flag.applyAsInt(copy);
        copy.clear();
        return result == 1;
    }

    @Override
    public final void wipe() {
        if (!isPublic()) {
            wiped = true;
            VarHandle.storeStoreFence();
            limbs.clear();
        }
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Scalar scalar && test(this, mine -> test(scalar, mine::isEqual) ? 1 : 0);
    }

    /** Salted for each process, so that it says nothing about a secret. */
    @Override
    public final int hashCode() {
        MessageDigest hash = Bytes.sha256();
        hash.update(Salt.BYTES);
        feed(hash);
        int code = ByteBuffer.wrap(hash.digest()).getInt();
        hash.reset();
        return code;
    }

    private static final class Salt {
        static final byte[] BYTES = new byte[16];

        static {
            new SecureRandom().nextBytes(BYTES);
        }
    }

    @Override
    public final String toString() {
        return "Scalar[" + (isPublic() ? toHex() : "redacted") + "]";
    }
}
