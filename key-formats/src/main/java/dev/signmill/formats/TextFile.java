package dev.signmill.formats;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/** Tells text from binary, and decodes it as editors and shells save it. */
final class TextFile {
    /** Up to here, bytes may be a raw key with a line end, so little else counts as text. */
    private static final int RAW_LENGTH = 34;

    /** Windows' for Chinese, Japanese and Korean. */
    private static final List<String> CODE_PAGES = List.of("GBK", "Big5", "windows-31j", "x-windows-949");

    private TextFile() {}

    /** Without its byte-order mark and the space around it; empty if the bytes are not text. */
    static Optional<String> decode(byte[] content) {
        int start = content.length < 2 ? -1 : (content[0] & 0xFF) << 8 | (content[1] & 0xFF);
        if (start == 0xFEFF || start == 0xFFFE || (start >= 0 && (content[0] == 0 || content[1] == 0))) {
            boolean marked = start == 0xFEFF || start == 0xFFFE;
            // Nearly any bytes are valid UTF-16. A mnemonic in Chinese is the only text so short that is not ASCII.
            return decode(
                            content,
                            start == 0xFEFF || content[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE)
                    .filter(text -> content.length > RAW_LENGTH
                            || text.chars().allMatch(c -> c <= '~' || (marked && c >= 0x4E00 && c <= 0x9FFF)));
        }
        // Outside a mnemonic, only comments are not ASCII, so a wrong guess of the code page gives no wrong key.
        return decode(content, StandardCharsets.UTF_8)
                .or(() -> soundMnemonic(content))
                .or(() ->
                        content.length > RAW_LENGTH ? decode(content, StandardCharsets.ISO_8859_1) : Optional.empty());
    }

    /** Its words and its checksum tell the code page. */
    private static Optional<String> soundMnemonic(byte[] content) {
        return CODE_PAGES.stream()
                .filter(Charset::isSupported)
                .flatMap(name -> decode(content, Charset.forName(name)).stream())
                .filter(Mnemonic::isSound)
                .findFirst();
    }

    private static Optional<String> decode(byte[] content, Charset charset) {
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(content)).toString();
            text = text.replace("\uFEFF", "").replace("\u200B", "").replace('\u00A0', ' ');
            boolean printable = text.chars().allMatch(c -> c == '\t' || c == '\n' || c == '\r' || c >= ' ');
            return printable ? Optional.of(text.strip()) : Optional.empty();
        } catch (CharacterCodingException binary) {
            return Optional.empty();
        }
    }
}
