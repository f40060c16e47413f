package dev.signmill.policy.internal.log;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** A binary file of the folder that ends in the CRC-32C of the rest. */
final class CheckedFile {
    interface Writer {
        void write(DataOutputStream out) throws IOException;
    }

    private CheckedFile() {}

    static void write(AuditFolder folder, String name, Writer writer) throws IOException {
        folder.replace(name, file -> {
            CheckedOutputStream checked = new CheckedOutputStream(file, new CRC32C());
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(checked, 1 << 16));
            writer.write(out);
            out.flush();
            out.writeInt((int) checked.getChecksum().getValue());
            out.flush();
        });
    }

    /** Empty if it is missing or damaged. */
    static Optional<DataInputStream> read(AuditFolder folder, String name) throws IOException {
        if (Files.notExists(folder.file(name))) {
            return Optional.empty();
        }
        byte[] bytes;
        try (InputStream in = new FileInputStream(folder.file(name).toFile())) {
            bytes = in.readAllBytes();
        }
        int length = bytes.length - Integer.BYTES;
        if (length <= 0) {
            return Optional.empty();
        }
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue() == ByteBuffer.wrap(bytes).getInt(length)
                ? Optional.of(new DataInputStream(new ByteArrayInputStream(bytes, 0, length)))
                : Optional.empty();
    }
}
