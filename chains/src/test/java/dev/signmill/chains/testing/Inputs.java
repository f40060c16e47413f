package dev.signmill.chains.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.chains.BadPayloadException;
import java.util.HexFormat;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Writes inputs briefly, and checks refusals. */
public final class Inputs {
    private Inputs() {}

    /** JSON with single quotes. */
    public static String json(String text) {
        return text.replace('\'', '"');
    }

    public static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace("0x", ""));
    }

    /** A fixed seed unless {@code -Dseed} gives another. */
    public static long seed() {
        long seed = Long.getLong("seed", 14);
        System.out.println("seed " + seed);
        return seed;
    }

    /** The refusal has this path and these words, a mend, and no stack trace. */
    public static void refused(ThrowingCallable action, String path, String words) {
        assertThatThrownBy(action).isInstanceOfSatisfying(BadPayloadException.class, e -> {
            assertThat(e.path()).as(e.getMessage()).isEqualTo(path);
            assertThat(e.getMessage()).startsWith(path).contains(words, "; ");
            assertThat(e.getStackTrace()).isEmpty();
        });
    }

    /** What a fuzzer may see of a refusal: short and printable. */
    public static void checkFitToShow(BadPayloadException e) {
        if (!e.getMessage().chars().allMatch(c -> c >= ' ' && c <= '~')
                || !e.problem().contains("; ")
                || e.problem().length() > 1_000) {
            throw new AssertionError(e.getMessage());
        }
    }
}
