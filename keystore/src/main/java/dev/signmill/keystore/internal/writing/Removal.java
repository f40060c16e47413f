package dev.signmill.keystore.internal.writing;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.state.RowReader;
import dev.signmill.keystore.internal.values.KeyNames;
import java.util.ArrayList;
import java.util.List;

/**
 * What deleting a key takes. A key can be deleted however damaged its record or the index is: a running signer may still
 * hold it, and it would block backups for ever.
 *
 * @param rows the record's row, and then any index rows
 * @param keys by how much the header's count falls
 */
record Removal(List<byte[]> rows, int keys) {
    static Removal of(String name, RowReader store) {
        String stored = KeyNames.normalized(name);
        List<byte[]> rows = new ArrayList<>(List.of(Rows.ofKey(stored)));
        try {
            StoredKey key = store.loadOrThrow(name);
            key.wipe();
            rows.add(Rows.ofIndex(key.info()));
            return new Removal(rows, 1);
        } catch (StoreException e) {
            if (e.reason() == Reason.UNKNOWN_KEY) {
                throw e;
            }
        }
        try {
            store.scan(Rows.wholeIndex(), (row, header) -> row.key())
                    .filter(row -> Rows.nameOfIndex(row).equals(stored))
                    .forEach(rows::add);
            return new Removal(rows, rows.size() - 1);
        } catch (StoreException indexToo) {
            return new Removal(rows, 1);
        }
    }
}
