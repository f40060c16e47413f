package dev.signmill.pipeline.internal.decode;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Payloads repeat a few names, so each is made and hashed once. Threads may race for a slot: a record's fields are final. */
final class RecentNames {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Name(byte[] ascii, String text) {}

    private static final int LONGEST = 32;
    private static final @Nullable Name[] SLOTS = new Name[1_024];

    private RecentNames() {}

    /** The text of these ASCII bytes. */
    static String of(byte[] bytes, int from, int to) {
        int length = to - from;
        if (length == 0 || length > LONGEST) {
            return new String(bytes, from, length, StandardCharsets.ISO_8859_1);
        }
        int slot = ((31 * bytes[from] + bytes[to - 1]) * 31 + length) & (SLOTS.length - 1);
        Name name = SLOTS[slot];
        if (name == null || !Arrays.equals(name.ascii, 0, name.ascii.length, bytes, from, to)) {
            name = new Name(
                    Arrays.copyOfRange(bytes, from, to), new String(bytes, from, length, StandardCharsets.ISO_8859_1));
            SLOTS[slot] = name;
        }
        return name.text;
    }
}
