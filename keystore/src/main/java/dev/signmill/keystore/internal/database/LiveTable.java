package dev.signmill.keystore.internal.database;

import java.util.Arrays;

/** A table that the manifest lists, with its first and last row. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record LiveTable(String name, byte[] first, byte[] last) {
    public boolean spans(byte[] row) {
        return Arrays.compareUnsigned(first, row) <= 0 && Arrays.compareUnsigned(row, last) <= 0;
    }
}
