package dev.signmill.keystore;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.Rows.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Reads all of a store that is not changing, and reports everything that is not as it was written. */
final class StoreCheck {
    private final OpenStore snapshot;
    private final CheckReport report = new CheckReport();
    private long records;

    private StoreCheck(OpenStore snapshot) {
        this.snapshot = snapshot;
    }

    static CheckReport run(OpenStore snapshot, LongConsumer onProgress) {
        StoreCheck check = new StoreCheck(snapshot);
        try {
            check.checkRecords(onProgress);
            check.checkCounts();
            snapshot.read((db, header) -> {
                db.verifyChecksums();
                return header;
            });
        } catch (StoreException unreadable) {
            check.report.addProblem(String.valueOf(unreadable.getMessage()));
        }
        return check.report;
    }

    private void checkRecords(LongConsumer onProgress) {
        snapshot.pages(Rows.KEYS, OpenStore.PAGE, (row, header) -> row).forEach(rows -> {
            for (KeyInfo info : sound(rows, snapshot.header().keys(), report::addProblem)) {
                if (snapshot.read((db, header) -> db.get(Rows.ofIndex(info)) == null)) {
                    report.addProblem("key " + KeyNames.quoted(info.name()) + " is missing from the public-key index");
                } else {
                    report.addSoundKey();
                }
            }
            records += rows.size();
            onProgress.accept(records);
        });
    }

    private void checkCounts() {
        long expected = snapshot.header().keyCount();
        long indexed = snapshot.pages(Rows.INDEX, OpenStore.PAGE, (row, header) -> row)
                .mapToLong(List::size)
                .sum();
        if (records != expected || indexed != expected) {
            report.addProblem("the store should hold " + expected + " keys, but has " + records + " records and "
                    + indexed + " index entries");
        }
    }

    /** The records that authenticate, and whose secret gives the public key that is stored beside it. */
    static List<KeyInfo> sound(List<Row> rows, Keyring keys, Consumer<String> onProblem) {
        List<StoredKey> opened = new ArrayList<>();
        try {
            for (Row row : rows) {
                String name = Rows.nameOfKey(row.key());
                try {
                    opened.add(StoredKey.open(name, row.value(), keys));
                } catch (StoreException forged) {
                    onProblem.accept("the record of key " + KeyNames.quoted(name) + " fails its authentication");
                }
            }
            List<NonZeroPoint> derived = Engine.shared()
                    .run(opened.stream()
                            .map(each -> each.key().derivingPublicKey())
                            .toList());
            List<KeyInfo> sound = new ArrayList<>();
            for (int i = 0; i < opened.size(); i++) {
                KeyInfo info = opened.get(i).info();
                if (Arrays.equals(info.publicKeyBytes(), derived.get(i).toBytes())) {
                    sound.add(info);
                } else {
                    onProblem.accept(
                            "the secret of key " + KeyNames.quoted(info.name()) + " does not give its public key");
                }
            }
            return sound;
        } finally {
            opened.forEach(StoredKey::wipe);
        }
    }
}
