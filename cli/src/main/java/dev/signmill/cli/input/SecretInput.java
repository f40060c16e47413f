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
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Secrets, from a file, a command, the environment or a prompt; never from an argument. Callers wipe the bytes. */
public final class SecretInput {
    static final int MAX_BYTES = 64 << 10;

    /** In characters. Fewer draw a warning. */
    private static final int SHORT = 8;

    private SecretInput() {}

    /**
     * From the file, else the variable, else the terminal. Empty if none of them has it.
     *
     * @param isNew whether it is being set: it is then typed twice, and a short one draws a warning
     */
    public static Optional<byte[]> read(@Nullable Path file, @Nullable String variable, String name, boolean isNew) {
        String value = variable == null ? null : System.getenv(variable);
        Optional<byte[]> secret;
        if (file != null && !Arguments.isTerminal(file)) {
            secret = Optional.of(trimmed(SmallFile.read(file, MAX_BYTES, ", which is no password")));
        } else if (file == null && value != null) {
            secret = Optional.of(decodedText(value, "$" + variable).getBytes(StandardCharsets.UTF_8));
        } else {
            secret = Terminal.ask(name + ": ", true);
            if (isNew && secret.isPresent()) {
                requireSame(
                        secret.get(),
                        () -> Terminal.ask("The same again: ", true).orElse(new byte[0]),
                        "the two did not match");
            }
        }
        if (isNew) {
            secret.ifPresent(SecretInput::warnIfShort);
        }
        return secret;
    }

    /** A password's file. If that is the terminal, it is asked for there. */
    public static byte[] fromFile(Path file) {
        return read(file, null, "Password", false).orElseThrow(() -> Failure.refused("no password was typed"));
    }

    /** What a shell line prints. For a new secret it is run twice: one that cannot be had again would lose every key. */
    public static byte[] fromCommand(String option, String line, boolean isNew) {
        SecretCommand command = new SecretCommand(option, line, SecretCommand.LIMIT);
        byte[] secret = trimmed(command.output());
        if (secret.length == 0) {
            throw Failure.refused(option + " printed nothing; it must print the secret on standard output");
        }
        if (isNew) {
            requireSame(
                    secret,
                    () -> trimmed(command.output()),
                    option + " printed something else the second time, and must print the same every time");
            warnIfShort(secret);
        }
        return secret;
    }

    /** As {@link SmallFile#head}, for a key's file. If that is the terminal, the key is asked for there, unseen. */
    public static byte[] keyFile(Path file, int count) {
        return Arguments.isTerminal(file) ? TypedKey.ask(count) : SmallFile.head(file, count);
    }

    /** Wipes the first too, if it throws. */
    private static void requireSame(byte[] first, Supplier<byte[]> again, String complaint) {
        boolean same = false;
        try {
            byte[] second = again.get();
            same = MessageDigest.isEqual(first, second);
            SecretBytes.wipe(second);
        } finally {
            if (!same) {
                SecretBytes.wipe(first);
            }
        }
        if (!same) {
            throw Failure.refused(complaint + "; nothing was changed");
        }
    }

    /** An empty one is the caller's to refuse. */
    private static void warnIfShort(byte[] utf8) {
        if (utf8.length > 0 && isShort(utf8)) {
            Terminal.complain("warning: the new passphrase is short, under " + SHORT
                    + " characters, so whoever copies the files can guess it; use six random words or so");
        }
    }

    static boolean isShort(byte[] utf8) {
        int characters = 0;
        for (byte unit : utf8) {
            characters += (unit & 0xC0) == 0x80 ? 0 : 1;
        }
        return characters < SHORT;
    }

    /**
     * Without a byte-order mark and one line end; spaces stay. UTF-16, which PowerShell writes, becomes UTF-8. Wipes the
     * bytes.
     */
    private static byte[] trimmed(byte[] bytes) {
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
        char[] characters = toCharacters(utf8, "passphrase");
        try {
            return Passphrase.of(characters);
        } finally {
            Arrays.fill(characters, '\0');
        }
    }

    /** Wipes the bytes. */
    public static char[] toCharacters(byte[] utf8, String name) {
        try {
            CharBuffer text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8));
            char[] characters = Arrays.copyOf(text.array(), text.limit());
            Arrays.fill(text.array(), '\0');
            return characters;
        } catch (CharacterCodingException e) {
            throw Failure.refused("the " + name + " is not UTF-8 text; for random bytes, use their Base64");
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
