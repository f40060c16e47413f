package dev.signmill.keystore.internal.backup;

import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.check.StoreCheck;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.state.NewStore;
import dev.signmill.keystore.internal.values.Failures;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/** Makes a store from a backup, checking every byte and every key on the way. */
public final class BackupReader {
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
            throw Failures.damaged("the header of " + what + " fails its checksum");
        }
        header = Header.open(sealedHeader, wrapper, null, what);
    }

    public static long restore(Path file, StoreFolder folder, KeyWrapper wrapper, LongConsumer onProgress) {
        folder.requireVacant();
        String what = "the backup " + file;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(open(file)))) {
            BackupReader reader = new BackupReader(in, what, wrapper);
            try {
                return NewStore.create(folder, reader.header, store -> {
                    try {
                        reader.copyTo(store, onProgress);
                    } catch (IOException e) {
                        throw failure(what, e);
                    }
                });
            } finally {
                reader.header.keys().wipeExcept(null);
            }
        } catch (IOException e) {
            throw failure(what, e);
        }
    }

    /** It may be a pipe, and to say what is available, a channel's stream would ask for its position. */
    private static InputStream open(Path file) throws IOException {
        return new FilterInputStream(Files.newInputStream(file)) {
            @Override
            public int available() {
                return 0;
            }
        };
    }

    private static StoreException failure(String what, IOException e) {
        return e instanceof EOFException ? Failures.damaged(what + " is cut short", e) : Failures.io("read " + what, e);
    }

    private void copyTo(NewStore store, LongConsumer onProgress) throws IOException {
        for (long count = 0; count < header.keyCount(); ) {
            List<Row> records = readChunk();
            List<KeyInfo> keys = StoreCheck.sound(records, header.keys(), problem -> {
                throw Failures.damaged("in " + what + ", " + problem);
            });
            for (int i = 0; i < keys.size(); i++) {
                store.add(keys.get(i), records.get(i).value());
            }
            count += records.size();
            onProgress.accept(count);
        }
        if (in.read() >= 0) {
            throw Failures.damaged(what + " has bytes after its end");
        }
    }

    private List<Row> readChunk() throws IOException {
        byte[] context = BackupWriter.context(header.keys(), sealedHeader, chunk++);
        byte[] packed = header.keys().current().open(context, readBlock(), 0);
        if (packed == null) {
            throw Failures.damaged("part " + chunk + " of " + what + " fails its authentication");
        }
        List<Row> rows = new ArrayList<>();
        for (ByteBuffer records = ByteBuffer.wrap(packed); records.hasRemaining(); ) {
            byte[] row = new byte[1 + Byte.toUnsignedInt(records.get())];
            row[0] = Rows.allKeys()[0];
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
            throw Failures.damaged(what + " has a part of an impossible length");
        }
        byte[] block = new byte[length];
        in.readFully(block);
        return block;
    }
}
