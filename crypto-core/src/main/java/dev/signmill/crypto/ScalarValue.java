package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.Checksum;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** What stands behind the four scalar types: the value, and one subclass for each pair of markers. */
abstract sealed class ScalarValue implements Scalar {
    /** The value's four words, and their checksum. */
    private final long[] words;

    private volatile boolean wiped;

    private ScalarValue(ScalarLimbs limbs) {
        words = new long[] {limbs.word(0), limbs.word(1), limbs.word(2), limbs.word(3), 0};
        words[4] = Checksum.of(words[0], words[1], words[2], words[3]);
        limbs.clear();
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

    /** Moves the value out of the limbs, which are left zero. */
    static Scalar of(ScalarLimbs limbs, boolean nonZero, boolean isPublic) {
        if (isPublic) {
            return nonZero ? new PublicNonZero(limbs) : new Public(limbs);
        }
        return nonZero ? new SecretNonZero(limbs) : new Secret(limbs);
    }

    /** As {@link #of}, with the markers of the model. */
    static Scalar like(Scalar model, ScalarLimbs limbs) {
        return of(limbs, model instanceof NonZeroScalar, model.isPublic());
    }

    /** Checks a temporary for zero, and wipes it. */
    static Optional<NonZeroScalar> consume(Scalar temporary) {
        Optional<NonZeroScalar> checked = temporary.toNonZero();
        temporary.wipe();
        return checked;
    }

    static ScalarLimbs read(Scalar scalar, ScalarLimbs out) {
        if (!readUnlessWiped(scalar, out)) {
            throw UnusableValue.wiped();
        }
        return out;
    }

    /** The only way to the value. It copies first and checks the copy, so a half-wiped or damaged one never gets out. */
    static boolean readUnlessWiped(Scalar scalar, ScalarLimbs out) {
        ScalarValue value = (ScalarValue) scalar;
        long[] words = value.words;
        long w0 = words[0], w1 = words[1], w2 = words[2], w3 = words[3], checksum = words[4];
        VarHandle.loadLoadFence();
        if (value.wiped) {
            return false;
        }
        if (Checksum.of(w0, w1, w2, w3) != checksum) {
            throw UnusableValue.damaged();
        }
        out.setWords(w0, w1, w2, w3);
        return true;
    }

    static boolean isWiped(Scalar scalar) {
        return ((ScalarValue) scalar).wiped;
    }

    static ScalarLimbs copyOf(Scalar scalar) {
        return read(scalar, new ScalarLimbs());
    }

    /** Applies an operation that leaves its result in the first of two copies. */
    static Scalar combine(Scalar a, Scalar b, boolean nonZero, BiConsumer<ScalarLimbs, ScalarLimbs> operation) {
        ScalarLimbs result = copyOf(a);
        ScalarLimbs operand = new ScalarLimbs();
        try {
            operation.accept(result, read(b, operand));
            return of(result, nonZero, a.isPublic() && b.isPublic());
        } finally {
            result.clear();
            operand.clear();
        }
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
            Arrays.fill(words, 0);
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
