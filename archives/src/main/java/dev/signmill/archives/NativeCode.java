package dev.signmill.archives;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Takes out of a jar the native libraries that are not for x86-64 Linux with glibc. The makers' own jars do not serve:
 * RocksDB's {@code linux64} has five architectures, and JNA, Snappy and LZ4 have one jar for all.
 */
final class NativeCode {
    private static final Pattern LIBRARY = Pattern.compile(".*\\.(so|dll|dylib|jnilib|a)");
    private static final Pattern OURS = Pattern.compile("(?i).*(linux[-/](x86[-_]64|amd64)/[^/]+|linux64)\\.so");
    private static final Pattern SIGNATURE = Pattern.compile("META-INF/[^/]+\\.SF");

    private NativeCode() {}

    static boolean hasForeign(Path jar) throws IOException {
        return Jar.entries(jar).stream().anyMatch(NativeCode::isForeign);
    }

    /** The other entries keep their compressed bytes, order and times, so the copy is reproducible. */
    static void copyWithoutForeign(Path jar, Path copy) throws IOException {
        List<String> entries = Jar.entries(jar);
        if (entries.stream().noneMatch(OURS.asMatchPredicate())) {
            throw new IllegalStateException(
                    jar.getFileName() + " has native code, but none that NativeCode knows for Linux on x86-64");
        }
        if (entries.stream().anyMatch(SIGNATURE.asMatchPredicate())) {
            throw new IllegalStateException(jar.getFileName() + " is signed, so its native code cannot be taken out");
        }
        try (ZipFile in = ZipFile.builder().setPath(jar).get();
                ZipArchiveOutputStream out = new ZipArchiveOutputStream(copy)) {
            in.copyRawEntries(out, entry -> !isForeign(entry.getName()));
        }
    }

    private static boolean isForeign(String entry) {
        return LIBRARY.matcher(entry).matches() && !OURS.matcher(entry).matches();
    }
}
