package dev.signmill.cli.input;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.SecretBytes;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.Passphrase;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Passphrases and passwords, from a file, the environment or a prompt; never from an argument. Callers wipe the bytes. */
public final class SecretInput {
    private static final int MAX_BYTES = 64 << 10;

    private SecretInput() {}

    /** From the file, else the variable, else the terminal. Empty if none of them has it. */
    public static Optional<byte[]> read(@Nullable Path file, @Nullable String variable, String name, boolean isNew) {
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
            SecretBytes.wipe(again);
            if (!same) {
                SecretBytes.wipe(typed.get());
                throw Failure.refused("the two did not match; nothing was changed");
            }
        }
        return typed;
    }

    /** Without a byte-order mark and one line end; spaces stay. UTF-16, which PowerShell writes, becomes UTF-8. */
    public static byte[] fromFile(Path file) {
        byte[] bytes = SmallFile.read(file, MAX_BYTES, ", which is no password");
        byte[] text = bytes;
        Charset marked = SmallFile.markedCharset(bytes).orElse(null);
        if (StandardCharsets.UTF_16.equals(marked)) {
            text = SecretBytes.utf8(StandardCharsets.UTF_16.decode(ByteBuffer.wrap(bytes)));
        } else if (marked != null) {
            text = Arrays.copyOfRange(bytes, 3, bytes.length);
        }
        byte[] secret = SecretBytes.withoutLineEnd(text, text.length);
        SecretBytes.wipe(bytes);
        SecretBytes.wipe(text);
        return secret;
    }

    /** Wipes the bytes. */
    public static Passphrase toPassphrase(byte[] utf8) {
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
            SecretBytes.wipe(utf8);
        }
    }

    /** The JVM decodes arguments and variables by the locale, and puts U+FFFD for what it cannot. */
    public static String decodedText(String text, String source) {
        if (text.indexOf('\uFFFD') >= 0) {
            throw Failure.refused(
                    source + " holds bytes that are not text in this locale; set LC_ALL=C.UTF-8, or use a file");
        }
        return text;
    }
}
