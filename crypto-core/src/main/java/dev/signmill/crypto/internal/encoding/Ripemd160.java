package dev.signmill.crypto.internal.encoding;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** RIPEMD-160 of 32 bytes, which is all that Bitcoin's HASH160 asks of it. Neither the JDK nor this module's dependencies have it. */
public final class Ripemd160 {
    // For each of the 80 steps of the left line, then of the right: which word it takes, and how far it turns, in hex.
    private static final String WORDS = "0123456789abcdef" + "74d1a6f3c0952eb8" + "3ae49f812706db5c"
            + "19ba08c4d37fe562"
            + "40597c2ae138b6fd" + "5e7092b4d6f81a3c" + "6b370d5aef8c4912" + "f5137e69b8c2a04d" + "86413bf05c2d97ae"
            + "cfa4158762de039b";
    private static final String TURNS = "befc5879bdef6798" + "768db97f7cf9b7dc" + "bd67e9dfe8d65c75"
            + "bcefef989e56865c"
            + "9f5b68dc5cdeb856" + "899bdff5778beec6" + "9df7c89b77c76fdb" + "97fb866ecd5edd75" + "f58bee6e69c9c5f8"
            + "85c9c5e68d65fdbb";
    private static final int STEPS = 80;

    private Ripemd160() {}

    /** The 20 bytes for a hash of 32. */
    public static byte[] of(byte[] sha256) {
        ByteBuffer block = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
        block.put(sha256, 0, 32).put((byte) 0x80).putLong(56, 256);
        int[] start = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0};
        int[] left = line(start, block, false, new int[] {0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e});
        int[] right = line(start, block, true, new int[] {0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9, 0});
        for (int i = 0; i < 5; i++) {
            block.putInt(4 * i, start[(i + 1) % 5] + left[(i + 2) % 5] + right[(i + 3) % 5]);
        }
        return Arrays.copyOf(block.array(), 20);
    }

    private static int[] line(int[] start, ByteBuffer block, boolean isRight, int[] constants) {
        int a = start[0], b = start[1], c = start[2], d = start[3], e = start[4];
        for (int step = 0; step < STEPS; step++) {
            int round = step / 16;
            int at = isRight ? STEPS + step : step;
            int word = block.getInt(4 * Character.digit(WORDS.charAt(at), 16));
            int sum = a + mix(isRight ? 4 - round : round, b, c, d) + word + constants[round];
            int next = Integer.rotateLeft(sum, Character.digit(TURNS.charAt(at), 16)) + e;
            a = e;
            e = d;
            d = Integer.rotateLeft(c, 10);
            c = b;
            b = next;
        }
        return new int[] {a, b, c, d, e};
    }

    private static int mix(int which, int x, int y, int z) {
        return switch (which) {
            case 0 -> x ^ y ^ z;
            case 1 -> (x & y) | (~x & z);
            case 2 -> (x | ~y) ^ z;
            case 3 -> (x & z) | (y & ~z);
            default -> x ^ (y | ~z);
        };
    }
}
