package dev.signmill.keystore.internal.database;

import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.values.Failures;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Set;

/**
 * A look at the manifest before RocksDB's. A secondary spins for ever on a record whose type is one for recycled logs, and
 * one flipped bit makes such a type. All other damage is left for RocksDB to report.
 */
final class Manifest {
    private static final int BLOCK = 32_768;

    /** A checksum (4), a length (2, little-endian) and a type. */
    private static final int RECORD_HEADER = 7;

    private static final Set<Integer> RECYCLED_TYPES = Set.of(5, 6, 7, 8, 11, 131);

    private Manifest() {}

    static void requireNoEndlessRecord(DatabaseFolder files) {
        try (InputStream current =
                new FileInputStream(files.path().resolve("CURRENT").toFile())) {
            String name = new String(current.readNBytes(64), StandardCharsets.ISO_8859_1).strip();
            if (name.matches("MANIFEST-[0-9]+") && hasEndlessRecord(files.path().resolve(name))) {
                throw Failures.damaged(files.describe() + " is damaged (a record of " + name + " has a wrong type)");
            }
        } catch (IOException forRocksDbToReport) {
            return;
        }
    }

    private static boolean hasEndlessRecord(Path manifest) throws IOException {
        byte[] block = new byte[BLOCK];
        try (InputStream in = new FileInputStream(manifest.toFile())) {
            for (int size; (size = in.readNBytes(block, 0, BLOCK)) > 0; ) {
                for (int at = 0; at + RECORD_HEADER <= size; ) {
                    if (RECYCLED_TYPES.contains(block[at + 6] & 0xFF)) {
                        return true;
                    }
                    at += RECORD_HEADER + (block[at + 4] & 0xFF) + ((block[at + 5] & 0xFF) << 8);
                }
                if (size < BLOCK) {
                    // A writer may have added more by now, which would not start a block.
                    break;
                }
            }
        }
        return false;
    }
}
