package dev.signmill.cli.input;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.SecretBytes;
import dev.signmill.cli.terminal.Tty;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A key that is typed or pasted at a terminal, unseen. It must not end too soon: the rest would go to the shell and its
 * history, and twelve of a mnemonic's 24 words may be another wallet. So words end only with an empty line or Ctrl-D,
 * and nothing ends while more is arriving.
 */
final class TypedKey {
    private static final int END_OF_INPUT = 0x04;
    private static final int BACKSPACE = 0x08;
    private static final int ERASE_LINE = 0x15;
    private static final int ERASE_WORD = 0x17;
    private static final int DELETE = 0x7F;

    /** Longer than any word, and shorter than any key. */
    private static final int KEY_LENGTH = 32;

    /** Longer than the gaps within one paste. */
    private static final int QUIET_MILLIS = 250;

    private final byte[] text;
    private int length;

    private TypedKey(int count) {
        text = new byte[count];
    }

    /** At most {@code count} bytes, for the caller to wipe. */
    static byte[] ask(int count) {
        try (Tty tty = Tty.open()) {
            tty.hideEachKey();
            tty.write("Key or mnemonic (it is not shown): ");
            return read(tty.input(), count, QUIET_MILLIS, () -> tty.write("\nMore, or an empty line to end: "));
        } catch (IOException e) {
            throw Failure.refused("cannot read from the terminal unseen; give the key in a file or a pipe");
        }
    }

    interface Prompt {
        void show() throws IOException;
    }

    static byte[] read(InputStream keys, int count, int quietMillis, Prompt forMore) throws IOException {
        TypedKey typed = new TypedKey(count);
        try {
            for (int key = keys.read(); key >= 0 && key != END_OF_INPUT; key = keys.read()) {
                typed.take(key);
                if (key == '\n' && isQuiet(keys, quietMillis)) {
                    if (typed.isComplete()) {
                        break;
                    }
                    forMore.show();
                }
            }
            return Arrays.copyOf(typed.text, typed.length);
        } finally {
            SecretBytes.wipe(typed.text);
        }
    }

    private static boolean isQuiet(InputStream keys, int millis) throws IOException {
        try {
            for (int waited = 0; waited < millis && keys.available() == 0; waited += 10) {
                Thread.sleep(10);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return keys.available() == 0;
    }

    /** What is past the limit is read and dropped; the key's reader then refuses the length. */
    private void take(int key) {
        if (length == text.length) {
            return;
        }
        int lineStart = key < ' ' || key == DELETE ? startOfLine(length) : length;
        switch (key) {
            case BACKSPACE, DELETE -> {
                boolean withinCharacter = true;
                while (length > lineStart && withinCharacter) {
                    withinCharacter = (text[--length] & 0xC0) == 0x80;
                }
            }
            case ERASE_LINE -> length = lineStart;
            case ERASE_WORD -> {
                while (length > lineStart && text[length - 1] == ' ') {
                    length--;
                }
                while (length > lineStart && text[length - 1] != ' ') {
                    length--;
                }
            }
            default -> text[length++] = (byte) key;
        }
    }

    private int startOfLine(int end) {
        int start = end;
        while (start > 0 && text[start - 1] != '\n') {
            start--;
        }
        return start;
    }

    /** Asked after a line end. */
    private boolean isComplete() {
        if (length == text.length) {
            return true;
        }
        int blocks = count("-----BEGIN");
        if (blocks > 0) {
            return count("-----END") >= blocks;
        }
        if (text[0] == '{') {
            return count("}") >= count("{");
        }
        int start = startOfLine(length - 1);
        int run = 0;
        int longestRun = 0;
        boolean blank = true;
        for (int i = start; i < length; i++) {
            blank &= Byte.toUnsignedInt(text[i]) <= ' ';
            run = text[i] > ' ' && text[i] != ',' ? run + 1 : 0;
            longestRun = Math.max(longestRun, run);
        }
        return blank || (longestRun >= KEY_LENGTH && text[start] != '#');
    }

    private int count(String mark) {
        byte[] wanted = mark.getBytes(StandardCharsets.US_ASCII);
        int found = 0;
        for (int i = 0; i + wanted.length <= length; i++) {
            found += Arrays.equals(text, i, i + wanted.length, wanted, 0, wanted.length) ? 1 : 0;
        }
        return found;
    }
}
