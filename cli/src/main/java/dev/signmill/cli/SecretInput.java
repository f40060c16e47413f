package dev.signmill.cli;

import dev.signmill.keystore.Passphrase;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Passphrases and passwords, from a file, the environment or a prompt; never from an argument. Callers wipe the bytes. */
final class SecretInput {
    private static final int MAX_BYTES = 64 << 10;

    private SecretInput() {}

    /** From the file, else the variable, else the terminal. Empty if none of them has it. */
    static Optional<byte[]> read(@Nullable Path file, @Nullable String variable, String name, boolean isNew) {
        if (file != null) {
            return Optional.of(fromFile(file));
        }
        String value = variable == null ? null : System.getenv(variable);
        if (value != null) {
            return Optional.of(decodedText(value, "$" + variable).getBytes(StandardCharsets.UTF_8));
        }
        Optional<byte[]> typed = Terminal.ask(name + ": ", true);
        if (isNew && typed.isPresent()) {
            byte[] again = Terminal.ask("The same again: ", true).orElse(new byte[0]);
            boolean same = Arrays.equals(typed.get(), again);
            wipe(again);
            if (!same) {
                wipe(typed.get());
                throw Failure.refused("the two did not match; nothing was changed");
            }
        }
        return typed;
    }

    /** Without a byte-order mark and one line end; spaces stay. UTF-16, which PowerShell writes, becomes UTF-8. */
    static byte[] fromFile(Path file) {
        byte[] bytes;
        try (InputStream in = Arguments.open(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        }
        if (bytes.length > MAX_BYTES) {
            throw Failure.refused(file + " is over 64 KiB, which is no password");
        }
        byte[] text = bytes;
        Charset marked = markedCharset(bytes).orElse(null);
        if (StandardCharsets.UTF_16.equals(marked)) {
            text = utf8(StandardCharsets.UTF_16.decode(ByteBuffer.wrap(bytes)));
        } else if (marked != null) {
            text = Arrays.copyOfRange(bytes, 3, bytes.length);
        }
        byte[] secret = withoutLineEnd(text, text.length);
        wipe(bytes);
        wipe(text);
        return secret;
    }

    /** What a byte-order mark says, if there is one. */
    static Optional<Charset> markedCharset(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return Optional.of(StandardCharsets.UTF_16);
        }
        return startsWith(bytes, 0xEF, 0xBB, 0xBF) ? Optional.of(StandardCharsets.UTF_8) : Optional.empty();
    }

    static byte[] withoutLineEnd(byte[] bytes, int length) {
        int end = length > 0 && bytes[length - 1] == '\n' ? length - 1 : length;
        return Arrays.copyOf(bytes, end < length && end > 0 && bytes[end - 1] == '\r' ? end - 1 : end);
    }

    /** Wipes the characters. */
    static byte[] utf8(CharBuffer text) {
        ByteBuffer encoded = ByteBuffer.allocate(3 * text.length());
        StandardCharsets.UTF_8
                .newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(text, encoded, true);
        byte[] bytes = Arrays.copyOf(encoded.array(), encoded.position());
        wipe(encoded.array());
        Arrays.fill(text.array(), '\0');
        return bytes;
    }

    /** Wipes the bytes. */
    static Passphrase toPassphrase(byte[] utf8) {
        try {
            CharBuffer text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8));
            char[] characters = Arrays.copyOf(text.array(), text.limit());
            Arrays.fill(text.array(), '\0');
            try {
                return Passphrase.of(characters);
            } finally {
                Arrays.fill(characters, '\0');
            }
        } catch (CharacterCodingException e) {
            throw Failure.refused("the passphrase is not UTF-8 text; for random bytes, use their Base64");
        } finally {
            wipe(utf8);
        }
    }

    /** The JVM decodes arguments and variables by the locale, and puts U+FFFD for what it cannot. */
    static String decodedText(String text, String source) {
        if (text.indexOf('\uFFFD') >= 0) {
            throw Failure.refused(
                    source + " holds bytes that are not text in this locale; set LC_ALL=C.UTF-8, or use a file");
        }
        return text;
    }

    static void wipe(byte[] bytes) {
        Arrays.fill(bytes, (byte) 0);
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) mark[i]) {
                return false;
            }
        }
        return true;
    }
}
