package dev.signmill.formats;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.engines.Salsa20Engine;

/**
 * RFC 7914's scrypt, on Bouncy Castle's Salsa20 core and PBKDF2. Its own scrypt enforces the RFC's bound of n below
 * 2^(16r), which real Ethereum files with r = 1 break.
 */
final class Scrypt {
    private static final int BLOCK = 16;

    private Scrypt() {}

    /** From a password to its key, if the cost is within the limits. */
    static UnaryOperator<byte[]> deriver(byte[] salt, BigInteger n, BigInteger r, BigInteger p, int length) {
        WorkFactor.requireScrypt(n, r, p);
        return password -> derive(password, salt, n.intValue(), r.intValue(), p.intValue(), length);
    }

    static byte[] derive(byte[] password, byte[] salt, int n, int r, int p, int length) {
        int words = 2 * r * BLOCK;
        int[] table;
        try {
            table = new int[n * words];
        } catch (OutOfMemoryError e) {
            throw KeyFormatException.unsupported("its scrypt cost needs " + (((long) n * words) >> 18)
                    + " MiB of heap; start Java with a larger -Xmx");
        }
        byte[] state = Digests.pbkdf2(new SHA256Digest(), password, salt, 1, p * words * Integer.BYTES);
        IntBuffer view = ByteBuffer.wrap(state).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        int[] x = new int[words];
        int[] scratch = new int[words];
        for (int part = 0; part < p; part++) {
            view.get(part * words, x);
            for (int i = 0; i < n; i++) {
                System.arraycopy(x, 0, table, i * words, words);
                mix(x, scratch);
            }
            for (int i = 0; i < n; i++) {
                int row = (x[words - BLOCK] & (n - 1)) * words;
                for (int j = 0; j < words; j++) {
                    x[j] ^= table[row + j];
                }
                mix(x, scratch);
            }
            view.put(part * words, x);
        }
        byte[] key = Digests.pbkdf2(new SHA256Digest(), password, state, 1, length);
        Arrays.fill(table, 0);
        Arrays.fill(x, 0);
        Arrays.fill(scratch, 0);
        Arrays.fill(state, (byte) 0);
        return key;
    }

    /** BlockMix: chains Salsa20/8 through the blocks, and puts the even ones before the odd. */
    private static void mix(int[] x, int[] scratch) {
        int blocks = x.length / BLOCK;
        int[] in = new int[BLOCK];
        int[] out = Arrays.copyOfRange(x, x.length - BLOCK, x.length);
        for (int i = 0; i < blocks; i++) {
            for (int j = 0; j < BLOCK; j++) {
                in[j] = out[j] ^ x[i * BLOCK + j];
            }
            Salsa20Engine.salsaCore(8, in, out);
            System.arraycopy(out, 0, scratch, (i / 2 + (i % 2) * blocks / 2) * BLOCK, BLOCK);
        }
        System.arraycopy(scratch, 0, x, 0, x.length);
    }
}
