package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The nonces of RFC 6979, section 3.2, with HMAC-SHA-256. The JDK's {@code Mac} would allocate a copy of each key that
 * cannot be wiped, so the two HMAC inputs are laid out here, in place. One thread at a time.
 */
final class Rfc6979 {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final int BLOCK = 64;
    private static final int V = BLOCK;
    private static final int SEPARATOR = V + Bytes.SIZE;
    private static final int SEED = SEPARATOR + 1;

    private final Sha256 sha256;

    /** K ⊕ ipad, V, the separator, the secret, the digest, and any extra data. */
    private final byte[] inner = new byte[SEED + 3 * Bytes.SIZE];

    /** K ⊕ opad, and the inner hash. */
    private final byte[] outer = new byte[BLOCK + Bytes.SIZE];

    private final byte[] key = new byte[Bytes.SIZE];
    private boolean drawn;

    Rfc6979(Sha256 sha256) {
        this.sha256 = sha256;
    }

    /** Replaces the digest in the task's g with the nonce for it and the secret in k. */
    void draw(CurveTask task, byte[] extra) {
        start(task.k(), task.g(), extra);
        next(task.g());
    }

    /** The extra data of section 3.6 is 32 bytes or none. */
    void start(ScalarLimbs secret, ScalarLimbs digest, byte[] extra) {
        // The pads' second halves never change, but a bit that flipped in them would change every nonce.
        Arrays.fill(inner, Bytes.SIZE, BLOCK, (byte) 0x36);
        Arrays.fill(outer, Bytes.SIZE, BLOCK, (byte) 0x5c);
        secret.toBytes(inner, SEED);
        digest.toBytes(inner, SEED + Bytes.SIZE);
        System.arraycopy(extra, 0, inner, SEED + 2 * Bytes.SIZE, extra.length);
        Arrays.fill(inner, V, SEPARATOR, (byte) 1);
        Bytes.wipe(key);
        padKey();
        reseed(0, SEED + 2 * Bytes.SIZE + extra.length);
        reseed(1, SEED + 2 * Bytes.SIZE + extra.length);
        drawn = false;
    }

    /** The next candidate in [1, n − 1]. */
    void next(ScalarLimbs nonce) {
        do {
            if (drawn) {
                // With a damaged n, no candidate might ever be in range.
                Constants.requireIntact();
                reseed(0, SEED);
            }
            drawn = true;
            hmac(SEPARATOR, inner, V);
        } while (!nonce.setBytesNonZero(inner, V));
    }

    /** K = HMAC(V ‖ separator ‖ seed), then V = HMAC(V). */
    private void reseed(int separator, int end) {
        inner[SEPARATOR] = (byte) separator;
        hmac(end, key, 0);
        padKey();
        hmac(SEPARATOR, inner, V);
    }

    private void padKey() {
        for (int i = 0; i < Bytes.SIZE; i += Long.BYTES) {
            long word = (long) WORD.get(key, i);
            WORD.set(inner, i, word ^ 0x3636363636363636L);
            WORD.set(outer, i, word ^ 0x5c5c5c5c5c5c5c5cL);
        }
    }

    private void hmac(int end, byte[] out, int offset) {
        sha256.add(inner, 0, end).finish(outer, BLOCK);
        sha256.add(outer).finish(out, offset);
    }

    void wipe() {
        Bytes.wipe(key);
        padKey();
        Arrays.fill(inner, BLOCK, inner.length, (byte) 0);
        Arrays.fill(outer, BLOCK, outer.length, (byte) 0);
    }
}
