package dev.signmill.crypto;

import static dev.signmill.crypto.internal.lanes.LaneSha256.LANES;

import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.lanes.LaneSha256;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.Arrays;
import java.util.List;

/**
 * {@link Rfc6979}'s nonces, one in each lane. Each key's two pads are hashed once, and the first key's once for the batch,
 * which leaves 16 blocks of 22. One thread at a time.
 */
final class LaneNonces {
    private static final int INNER_PAD = 0x36363636;
    private static final int OUTER_PAD = 0x5c5c5c5c;

    private final LaneSha256 sha256;

    /** The separator, the secret, the digest and any extra data, filled up with zeros to whole words. */
    private final byte[] seed = new byte[3 * Bytes.SIZE + 4];

    /** V, then the seed. */
    private final int[] message = LaneSha256.buffer(Bytes.SIZE + seed.length);

    private final int[] key = LaneSha256.buffer(Bytes.SIZE);
    private final Pads first = new Pads();
    private final Pads later = new Pads();
    private final int[] places = new int[LANES];
    private final byte[] candidate = new byte[Bytes.SIZE];
    private final ScalarLimbs nonce = new ScalarLimbs();

    /** The states after a key's inner and outer pad. */
    private static final class Pads {
        final int[] inner = LaneSha256.buffer(Bytes.SIZE);
        final int[] outer = LaneSha256.buffer(Bytes.SIZE);
    }

    LaneNonces(LaneSha256 sha256) {
        this.sha256 = sha256;
    }

    /** {@link Rfc6979#draw} for each task. That also takes over where the first candidate is out of range. */
    void drawAll(List<CurveTask> tasks, List<byte[]> extraData, Rfc6979 oneByOne) {
        try {
            sha256.requireKnownAnswer();
            Arrays.fill(key, 0);
            setKey(first);
            // A vector's messages have one length.
            for (int extraLength = 0; extraLength <= Bytes.SIZE; extraLength += Bytes.SIZE) {
                Arrays.fill(seed, (byte) 0);
                for (int next = 0; next < tasks.size(); ) {
                    int count = 0;
                    for (; next < tasks.size() && count < LANES; next++) {
                        if (extraData.get(next).length == extraLength) {
                            load(count, tasks.get(next), extraData.get(next));
                            places[count++] = next;
                        }
                    }
                    if (count > 0) {
                        generate(1 + 3 * Bytes.SIZE + extraLength);
                    }
                    for (int lane = 0; lane < count; lane++) {
                        unload(lane, tasks.get(places[lane]), extraData.get(places[lane]), oneByOne);
                    }
                }
            }
            sha256.requireKnownAnswer();
        } finally {
            wipe();
        }
    }

    private void load(int lane, CurveTask task, byte[] extra) {
        task.k().toBytes(seed, 1);
        task.g().toBytes(seed, 1 + Bytes.SIZE);
        System.arraycopy(extra, 0, seed, 1 + 2 * Bytes.SIZE, extra.length);
        LaneSha256.put(message, lane, Bytes.SIZE, seed);
    }

    /** Steps b to h of section 3.2, which leave the first candidate in V. */
    private void generate(int length) {
        Arrays.fill(message, 0, key.length, 0x01010101);
        reseed(first, length);
        for (int lane = 0; lane < LANES; lane++) {
            message[key.length + lane] |= 1 << 24;
        }
        reseed(later, length);
        hmac(message, later, Bytes.SIZE);
    }

    /** K = HMAC(V ‖ separator ‖ seed), then V = HMAC(V). */
    private void reseed(Pads pads, int length) {
        hmac(key, pads, length);
        setKey(later);
        hmac(message, later, Bytes.SIZE);
    }

    private void setKey(Pads pads) {
        sha256.startKeyed(pads.inner, key, INNER_PAD);
        sha256.startKeyed(pads.outer, key, OUTER_PAD);
    }

    private void hmac(int[] r, Pads pads, int length) {
        sha256.finish(r, pads.inner, message, length);
        sha256.finish(r, pads.outer, r, Bytes.SIZE);
    }

    private void unload(int lane, CurveTask task, byte[] extra, Rfc6979 oneByOne) {
        LaneSha256.get(candidate, message, lane);
        if (nonce.setBytesNonZero(candidate, 0)) {
            task.g().set(nonce);
        } else {
            oneByOne.draw(task, extra);
        }
    }

    private void wipe() {
        sha256.wipe();
        Bytes.wipe(seed);
        Bytes.wipe(candidate);
        Arrays.fill(message, 0);
        Arrays.fill(key, 0);
        Arrays.fill(later.inner, 0);
        Arrays.fill(later.outer, 0);
        nonce.clear();
    }
}
