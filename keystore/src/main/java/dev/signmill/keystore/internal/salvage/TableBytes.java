package dev.signmill.keystore.internal.salvage;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.values.Failures;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of an uncompressed RocksDB table. RocksDB's own reader hides deletions, and gives up a whole block for
 * one bad bit.
 *
 * <p>An entry is three varints (the bytes that its key shares with the one before, the bytes that follow, the value's
 * length), those bytes and the value. A key is the row, a type byte and a sequence number (7, little-endian). Every
 * sixteenth entry shares nothing. A block ends with those entries' offsets, their count, and a trailer.
 */
final class TableBytes {
    private static final int KEY_SUFFIX = 8;
    private static final int BLOCK_TRAILER = 5;
    private static final int MAX_ROW = 255;
    private static final int DELETION = 0;

    /** The count's top bits are flags. */
    private static final int COUNT_MASK = 0xFFFF;

    /** One version of a row. A deletion has no value. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    record Entry(byte[] row, long sequence, byte @Nullable [] value) {}

    private final ByteBuffer in;
    private byte[] key = {};

    private TableBytes(ByteBuffer table) {
        in = table.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The entries of a table that has passed its checksums, in order, read as they are asked for. */
    static Iterator<Entry> ofSound(ByteBuffer table, long count) {
        TableBytes reader = new TableBytes(table);
        return Stream.generate(reader::nextOfSound).limit(count).iterator();
    }

    private Entry nextOfSound() {
        // The first offset is zero, and no entry starts so.
        if (in.getInt(in.position()) == 0) {
            int offsets = 0;
            in.getInt();
            do {
                offsets++;
            } while ((in.getInt() & COUNT_MASK) != offsets);
            in.position(in.position() + BLOCK_TRAILER);
        }
        Entry entry = next(false);
        if (entry == null) {
            throw Failures.of(
                    Reason.DAMAGED, "a table is in a form that Signmill does not write; restore from a backup");
        }
        return entry;
    }

    /**
     * All that looks like an entry, sorted by row. A run of entries is tried from every byte, so that no damaged length can
     * make this skip a sound one.
     */
    static List<Entry> ofDamaged(ByteBuffer table) {
        TableBytes reader = new TableBytes(table);
        List<Entry> entries = new ArrayList<>();
        for (int start = 0; start < table.limit(); start++) {
            if (table.get(start) == 0) {
                reader.in.position(start);
                reader.readRun(entries);
            }
        }
        entries.sort(Comparator.comparing(Entry::row, Arrays::compareUnsigned));
        return entries;
    }

    private void readRun(List<Entry> entries) {
        do {
            Entry entry = next(true);
            if (entry == null) {
                return;
            }
            entries.add(entry);
        } while (in.hasRemaining() && in.get(in.position()) != 0);
    }

    private @Nullable Entry next(boolean onlyIfLikely) {
        int shared = varint();
        int added = varint();
        int length = varint();
        if (Math.min(shared, Math.min(added, length)) < 0
                || shared > key.length
                || shared + added <= KEY_SUFFIX
                || added + length > in.remaining()) {
            return null;
        }
        if (onlyIfLikely
                && !isLikely(shared > 0 ? key[0] : in.get(in.position()), shared + added - KEY_SUFFIX, length)) {
            return null;
        }
        key = Arrays.copyOf(key, shared + added);
        in.get(key, shared, added);
        byte[] value = new byte[length];
        in.get(value);
        int rowLength = key.length - KEY_SUFFIX;
        long suffix = ByteBuffer.wrap(key).order(ByteOrder.LITTLE_ENDIAN).getLong(rowLength);
        boolean deletion = (byte) suffix == DELETION && length == 0;
        return new Entry(Arrays.copyOf(key, rowLength), suffix >>> 8, deletion ? null : value);
    }

    private static boolean isLikely(byte kind, int rowLength, int valueLength) {
        return switch (kind) {
            case 'h' -> rowLength == 1 && valueLength > 0;
            case 'k' -> rowLength <= MAX_ROW && (valueLength == 0 || StoredKey.isRecordSize(valueLength));
            case 'p' -> rowLength <= MAX_ROW && valueLength == 0;
            default -> false;
        };
    }

    /** Up to three bytes, which hold any length here; otherwise -1. */
    private int varint() {
        int value = 0;
        for (int shift = 0; shift < 21 && in.hasRemaining(); shift += 7) {
            byte next = in.get();
            value |= (next & 0x7F) << shift;
            if (next >= 0) {
                return value;
            }
        }
        return -1;
    }
}
