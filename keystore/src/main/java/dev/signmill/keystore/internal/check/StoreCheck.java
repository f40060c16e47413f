package dev.signmill.keystore.internal.check;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.CheckReport;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.state.RowReader;
import dev.signmill.keystore.internal.state.Snapshot;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Reads all of a store that is not changing, and reports everything that is not as it was written. */
public final class StoreCheck {
    private static final int PROBLEMS_KEPT = 100;

    private final Snapshot snapshot;
    private final List<String> problems = new ArrayList<>();
    private long problemCount;
    private long soundKeys;
    private long records;

    private StoreCheck(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    public static CheckReport run(Snapshot snapshot, LongConsumer onProgress) {
        StoreCheck check = new StoreCheck(snapshot);
        try {
            check.checkRecords(onProgress);
            check.checkCounts();
            snapshot.verifyTables();
        } catch (StoreException unreadable) {
            check.addProblem(String.valueOf(unreadable.getMessage()));
        }
        return Values.ACCESS.checkReport(check.soundKeys, check.problemCount, check.problems);
    }

    private void addProblem(String problem) {
        if (problemCount++ < PROBLEMS_KEPT) {
            problems.add(problem);
        }
    }

    private void checkRecords(LongConsumer onProgress) {
        snapshot.pages(Rows.allKeys(), RowReader.PAGE, (row, header) -> row).forEach(rows -> {
            for (KeyInfo info : sound(rows, snapshot.header().keys(), this::addProblem)) {
                if (snapshot.read((db, header) -> db.get(Rows.ofIndex(info)) == null)) {
                    addProblem("key " + KeyNames.quoted(info.name()) + " is missing from the public-key index");
                } else {
                    soundKeys++;
                }
            }
            records += rows.size();
            onProgress.accept(records);
        });
    }

    private void checkCounts() {
        long expected = snapshot.header().keyCount();
        long indexed = snapshot.pages(Rows.wholeIndex(), RowReader.PAGE, (row, header) -> row)
                .mapToLong(List::size)
                .sum();
        if (records != expected || indexed != expected) {
            addProblem("the store should hold " + expected + " keys, but has " + records + " records and " + indexed
                    + " index entries");
        }
    }

    /** The records that authenticate, and whose secret gives the public key that is stored beside it. */
    public static List<KeyInfo> sound(List<Row> rows, Keyring keys, Consumer<String> onProblem) {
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
