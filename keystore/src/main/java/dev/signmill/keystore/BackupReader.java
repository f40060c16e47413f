package dev.signmill.keystore;

import dev.signmill.keystore.Rows.Row;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/** Makes a store from a backup, checking every byte and every key on the way. */
final class BackupReader {
    private final DataInputStream in;
    private final String what;
    private final byte[] sealedHeader;
    private final Header header;
    private long chunk;

    private BackupReader(DataInputStream in, String what, KeyWrapper wrapper) throws IOException {
        this.in = in;
        this.what = what;
        byte[] identity = in.readNBytes(Keyring.IDENTITY_SIZE);
        Keyring.requireReadable(identity, what);
        sealedHeader = readBlock();
        // The checksum tells damage from a wrong passphrase.
        if (in.readInt() != BackupWriter.checksum(sealedHeader)
                || !Arrays.equals(identity, Arrays.copyOf(sealedHeader, identity.length))) {
            throw StoreException.damaged("the header of " + what + " fails its checksum");
        }
        header = Header.open(sealedHeader, wrapper, null, what);
    }

    static long restore(Path file, StoreFolder folder, KeyWrapper wrapper, LongConsumer onProgress) {
        folder.requireVacant();
        String what = "the backup " + file;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            BackupReader reader = new BackupReader(in, what, wrapper);
            try {
                folder.create(staging -> {
                    try (OpenStore store = OpenStore.create(staging, wrapper, reader.header)) {
                        reader.copyTo(store, onProgress);
                    } catch (IOException e) {
                        throw failure(what, e);
                    }
                });
            } finally {
                reader.header.keys().wipeExcept(null);
            }
            return reader.header.keyCount();
        } catch (IOException e) {
            throw failure(what, e);
        }
    }

    private static StoreException failure(String what, IOException e) {
        return e instanceof EOFException
                ? StoreException.damaged(what + " is cut short", e)
                : StoreException.io("read " + what, e);
    }

    private void copyTo(OpenStore store, LongConsumer onProgress) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (long count = 0; count < header.keyCount(); ) {
            List<Row> records = readChunk();
            List<KeyInfo> keys = StoreCheck.sound(records, header.keys(), problem -> {
                throw StoreException.damaged("in " + what + ", " + problem);
            });
            rows.addAll(records);
            keys.forEach(info -> rows.add(new Row(Rows.ofIndex(info), Rows.EMPTY)));
            if (rows.size() >= 2 * StoreWriter.BULK) {
                store.commit(store.header(), rows, List.of());
                rows.clear();
            }
            count += records.size();
            onProgress.accept(count);
        }
        if (in.read() >= 0) {
            throw StoreException.damaged(what + " has bytes after its end");
        }
        store.commit(store.header().withPurgeDue(false), rows, List.of());
    }

    private List<Row> readChunk() throws IOException {
        byte[] context = BackupWriter.context(header.keys(), sealedHeader, chunk++);
        byte[] packed = header.keys().current().open(context, readBlock(), 0);
        if (packed == null) {
            throw StoreException.damaged("part " + chunk + " of " + what + " fails its authentication");
        }
        List<Row> rows = new ArrayList<>();
        for (ByteBuffer records = ByteBuffer.wrap(packed); records.hasRemaining(); ) {
            byte[] row = new byte[1 + Byte.toUnsignedInt(records.get())];
            row[0] = Rows.KEYS[0];
            records.get(row, 1, row.length - 1);
            byte[] value = new byte[Byte.toUnsignedInt(records.get())];
            records.get(value);
            rows.add(new Row(row, value));
        }
        return rows;
    }

    private byte[] readBlock() throws IOException {
        int length = in.readInt();
        if (length < 0 || length > BackupWriter.MAX_BLOCK) {
            throw StoreException.damaged(what + " has a part of an impossible length");
        }
        byte[] block = new byte[length];
        in.readFully(block);
        return block;
    }
}
