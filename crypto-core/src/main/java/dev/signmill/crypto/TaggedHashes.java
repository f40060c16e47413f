package dev.signmill.crypto;

import dev.signmill.crypto.internal.lanes.LaneSha256;
import dev.signmill.crypto.internal.math.Slots;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One {@link TaggedHash} for each item of a batch, of a head of 64 bytes or none, and a tail. Given the lanes, it uses
 * them if every tail is 32 bytes, as a digest is. One thread at a time.
 */
final class TaggedHashes {
    private static final byte[] NO_HEAD = {};

    private final Sha256 sha256;
    private final byte[] head = new byte[2 * Bytes.SIZE];
    private final Slots<byte[]> hashes = new Slots<>(() -> new byte[Bytes.SIZE]);

    // Made on first use: their size needs the vector module.
    private int[] started = {};
    private int[] message = {};
    private int[] result = {};

    TaggedHashes(Sha256 sha256) {
        this.sha256 = sha256;
    }

    /** With no heads. */
    void compute(@Nullable LaneSha256 lanes, byte[] prefix, int count, IntFunction<byte[]> tails) {
        compute(lanes, prefix, count, tails, NO_HEAD, (none, item) -> {});
    }

    /** The writer fills an item's head, and may read the item's previous hash to do so. */
    void compute(
            @Nullable LaneSha256 lanes,
            byte[] prefix,
            int count,
            IntFunction<byte[]> tails,
            ObjIntConsumer<byte[]> writer) {
        compute(lanes, prefix, count, tails, head, writer);
    }

    byte[] get(int item) {
        return hashes.get(item);
    }

    private void compute(
            @Nullable LaneSha256 lanes,
            byte[] prefix,
            int count,
            IntFunction<byte[]> tails,
            byte[] head,
            ObjIntConsumer<byte[]> writer) {
        if (lanes == null || !areDigests(tails, count)) {
            for (int i = 0; i < count; i++) {
                writer.accept(head, i);
                sha256.add(prefix).add(head).add(tails.apply(i)).finish(get(i), 0);
            }
            return;
        }
        if (started.length == 0) {
            started = LaneSha256.buffer(Bytes.SIZE);
            message = LaneSha256.buffer(3 * Bytes.SIZE);
            result = LaneSha256.buffer(Bytes.SIZE);
        }
        try {
            lanes.requireKnownAnswer();
            lanes.start(started, prefix);
            for (int first = 0; first < count; first += LaneSha256.LANES) {
                int used = Math.min(LaneSha256.LANES, count - first);
                for (int lane = 0; lane < used; lane++) {
                    writer.accept(head, first + lane);
                    LaneSha256.put(message, lane, 0, head);
                    LaneSha256.put(message, lane, head.length, tails.apply(first + lane));
                }
                lanes.finish(result, started, message, head.length + Bytes.SIZE);
                for (int lane = 0; lane < used; lane++) {
                    LaneSha256.get(get(first + lane), result, lane);
                }
            }
            lanes.requireKnownAnswer();
        } finally {
            lanes.wipe();
            Arrays.fill(message, 0);
            Arrays.fill(result, 0);
        }
    }

    private static boolean areDigests(IntFunction<byte[]> tails, int count) {
        for (int i = 0; i < count; i++) {
            if (tails.apply(i).length != Bytes.SIZE) {
                return false;
            }
        }
        return true;
    }

    void wipe() {
        Bytes.wipe(head);
        hashes.wipe(Bytes::wipe);
    }
}
