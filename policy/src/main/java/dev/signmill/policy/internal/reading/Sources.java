package dev.signmill.policy.internal.reading;

import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.encoding.HexText;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The files that one reading of a policy touches: their text, their hash, and whether they have changed since. */
public final class Sources {
    static final int MAX_POLICY_MIB = 16;
    static final int MAX_LIST_MIB = 256;

    /** In the order of reading, the policy first. Empty stamps are of files that could not be looked at. */
    private final Map<Path, List<Object>> stamps = new LinkedHashMap<>();

    private final Map<String, byte[]> listHashes = new TreeMap<>();

    /** The stamp is taken first, so that a write during the read shows as a change. */
    byte[] read(Path file, int maxMib) {
        stamps.putIfAbsent(file, stampOf(file));
        // A plain stream, as the file may be a pipe.
        try (InputStream in = new FileInputStream(file.toFile())) {
            ByteArrayOutputStream bytes =
                    new ByteArrayOutputStream((int) Math.min(file.toFile().length(), maxMib << 20));
            byte[] buffer = new byte[1 << 16];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                if (bytes.size() + count > maxMib << 20) {
                    throw new IllegalArgumentException(
                            file + " is over " + maxMib + " MiB; put long lists of addresses in several files");
                }
                bytes.write(buffer, 0, count);
            }
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read " + e.getMessage() + "; check the path");
        }
    }

    /** The name is as the policy writes it. */
    byte[] readList(Path file, String name) {
        byte[] bytes = read(file, MAX_LIST_MIB);
        listHashes.put(name, BitcoinHashes.newSha256().digest(bytes));
        return bytes;
    }

    /** Of the policy's bytes, followed by the SHA-256 of each list in the order of their names. */
    String hashWith(byte[] policy) {
        MessageDigest hash = BitcoinHashes.newSha256();
        hash.update(policy);
        listHashes.values().forEach(hash::update);
        return HexText.bare(hash.digest());
    }

    /** Equal for as long as no file is touched. */
    public List<List<Object>> stampsNow() {
        return stamps.keySet().stream().map(Sources::stampOf).toList();
    }

    public boolean haveChanged() {
        return !stampsNow().equals(List.copyOf(stamps.values()));
    }

    /** The same for as long as the file is written in place, and not replaced. */
    public Object identityOf(Path file) {
        List<Object> stamp = stamps.getOrDefault(file, List.of());
        return stamp.isEmpty() ? "" : stamp.get(2);
    }

    /** A pipe never counts as changed: it cannot be read again. */
    private static List<Object> stampOf(Path file) {
        try {
            BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
            return facts.isRegularFile()
                    ? List.of(
                            facts.lastModifiedTime(),
                            facts.size(),
                            String.valueOf(facts.fileKey()),
                            Files.isReadable(file))
                    : List.of();
        } catch (IOException e) {
            return List.of();
        }
    }

    /**
     * UTF-8, or UTF-16 or UTF-32 as its first bytes show. A bad byte becomes U+FFFD, which no value may hold, so it passes
     * only in a comment.
     */
    static String decode(byte[] bytes) {
        int start = ByteBuffer.wrap(Arrays.copyOf(bytes, 4)).getInt();
        String charset;
        if (bytes.length < 4) {
            charset = "UTF-8";
        } else if (start == 0xFFFE0000 || (start & 0x00FFFFFF) == 0) {
            charset = "UTF-32LE";
        } else if (start >>> 16 == 0) {
            charset = "UTF-32BE";
        } else if (start >>> 16 == 0xFFFE || bytes[1] == 0) {
            charset = "UTF-16LE";
        } else {
            charset = start >>> 16 == 0xFEFF || bytes[0] == 0 ? "UTF-16BE" : "UTF-8";
        }
        String text = new String(bytes, Charset.forName(charset));
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}
