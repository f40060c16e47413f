package dev.signmill.benchmarks.process;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** Requests as JSON Lines, and a store with the keys that they name. */
public final class Lines {
    public static final int HOT_KEYS = 2_048;
    public static final int RING = 65_536;

    private static final HexFormat HEX = HexFormat.of();

    private Lines() {}

    public static Scratch storeOf(int keys) throws IOException, InterruptedException {
        Scratch scratch = new Scratch();
        scratch.signmill("", "init");
        scratch.signmill("", "key", "new", "key", "--count", keys);
        return scratch;
    }

    public static String hotKey(int line) {
        return "'key':'key-" + (1 + line % HOT_KEYS) + "'";
    }

    public static List<byte[]> signs(int lines, IntFunction<String> key) {
        SplittableRandom random = new SplittableRandom(1);
        byte[] digest = new byte[32];
        return RunningStream.chunks(lines, i -> {
            random.nextBytes(digest);
            return "'op':'sign'," + key.apply(i) + hex("digest", digest);
        });
    }

    public static String hex(String field, byte[] value) {
        return ",'" + field + "':'" + HEX.formatHex(value) + "'";
    }
}
