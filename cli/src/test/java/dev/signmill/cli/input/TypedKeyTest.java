package dev.signmill.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When typing ends. TerminalIT has a real terminal. */
class TypedKeyTest {
    private static final String HEX = "46".repeat(32) + "\n";
    private static final String NEXT = "the answer to the next question\n";

    /** Each burst arrives once the one before has been read, and after a pause. */
    @SuppressWarnings("InputStreamSlowMultibyteRead")
    private static String typed(int limit, String... bursts) throws IOException {
        Deque<String> later = new ArrayDeque<>(List.of(bursts));
        InputStream keys = new InputStream() {
            private InputStream burst = InputStream.nullInputStream();

            @Override
            public int available() throws IOException {
                return burst.available();
            }

            @Override
            public int read() throws IOException {
                if (burst.available() == 0 && !later.isEmpty()) {
                    burst = new ByteArrayInputStream(later.remove().getBytes(UTF_8));
                }
                return burst.read();
            }
        };
        return new String(TypedKey.read(keys, limit, 0, () -> {}), UTF_8);
    }

    private static void assertEndsAfter(String... bursts) throws IOException {
        String all = String.join("", bursts);
        assertThat(typed(1000, (String.join("\0", bursts) + "\0" + NEXT).split("\0")))
                .isEqualTo(all);
    }

    @Test
    void aKeyEndsWithItsLineUnlessMoreCameWithIt() throws IOException {
        assertEndsAfter(HEX);
        assertEndsAfter("PRIVATE_KEY = " + HEX);
        assertEndsAfter(HEX + "\n" + HEX.strip(), "\n");
        assertEndsAfter("#" + HEX, HEX);
    }

    @Test
    void wordsEndOnlyWithAnEmptyLine() throws IOException {
        String twelve = "abandon ".repeat(11) + "about\n";
        assertEndsAfter(twelve, twelve, "\n");
        assertEndsAfter("zoo\n", "zoo,".repeat(11) + "\n", "\u7684".repeat(12) + "\n", " \n");
    }

    @Test
    void aBlockEndsWhereItCloses() throws IOException {
        assertEndsAfter(
                "-----BEGIN EC PRIVATE KEY-----\n", "DEK-Info: x\n", "\n", HEX, "-----END EC PRIVATE KEY-----\n");
        assertEndsAfter("{\"crypto\":{\n", HEX, "\n", "}\n", "}\n");
    }

    @Test
    void controlDEndsAnythingAndALineCanBeEdited() throws IOException {
        assertThat(typed(1000, "{\n\177\177wrong\025one tw\u00e9\177o threa \027four\b\004", NEXT))
                .isEqualTo("{\none two fou");
    }

    @Test
    void aPasteOverTheLimitIsReadToItsEndAndCut() throws IOException {
        assertThat(typed(10, HEX + HEX, NEXT)).isEqualTo(HEX.substring(0, 10));
    }
}
