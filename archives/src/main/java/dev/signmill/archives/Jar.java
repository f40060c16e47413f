package dev.signmill.archives;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * A jar that is shipped.
 *
 * @param place its path in the archive
 * @param sha256 of the file as it is shipped
 * @param originalSha256 of the file as its makers built it
 */
record Jar(String place, Path file, List<String> entries, String sha256, String originalSha256) {
    static Jar read(String place, Path original, Path shipped) throws IOException {
        return new Jar(place, shipped, entries(shipped), sha256(shipped), sha256(original));
    }

    boolean isTrimmed() {
        return !sha256.equals(originalSha256);
    }

    List<String> classes() {
        return entries.stream()
                .filter(name -> name.endsWith(".class") && !name.endsWith("module-info.class"))
                .toList();
    }

    static List<String> entries(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream().map(ZipEntry::getName).toList();
        }
    }

    private static String sha256(Path file) throws IOException {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }
}
