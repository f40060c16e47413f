package dev.signmill.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.KeyFormatException.Reason;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.function.Executable;

/** What the format tests share. */
final class Samples {
    /** It starts with a zero digit, as the keys that other tools shorten do. */
    static final String HEX = "0c28fca386c7a227600b2fe50b7cae11ec86d3bf1fbe471be89827e19d72aa1d";

    static final SigningKey KEY = SigningKey.fromHex(HEX).orElseThrow();

    private Samples() {}

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    /** The text as editors and shells save it. */
    static List<byte[]> savedForms(String text) {
        String windows = text.replace("\n", "\r\n") + "\r\n";
        return List.of(
                utf8(text),
                utf8("\uFEFF" + windows),
                utf8("\n\n  " + text.replace("\n", " \n  ") + " \t\n\n"),
                ("\uFEFF" + windows).getBytes(StandardCharsets.UTF_16LE),
                windows.getBytes(StandardCharsets.UTF_16),
                text.getBytes(StandardCharsets.UTF_16LE),
                text.getBytes(StandardCharsets.UTF_16BE));
    }

    static String secretOf(ImportedKey key) {
        return ((ImportedKey.Single) key).key().secret().toHex();
    }

    static String read(String text) {
        return secretOf(KeyFiles.read(utf8(text), null));
    }

    /** The message, which is checked to show nothing that could be content. */
    static String refusal(Reason reason, Executable action) {
        KeyFormatException e = assertThrows(KeyFormatException.class, action);
        assertThat(e.reason()).as(e.getMessage()).isEqualTo(reason);
        assertThat(e).hasNoCause().message().doesNotContainPattern("\\p{Alnum}{20}");
        return e.getMessage();
    }
}
