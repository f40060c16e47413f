package dev.signmill.keystore.internal.salvage;

import dev.signmill.keystore.CheckReport;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.SalvageListener;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.check.StoreCheck;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.files.ExclusiveFile;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.salvage.Remains.Version;
import dev.signmill.keystore.internal.state.NewStore;
import dev.signmill.keystore.internal.state.RowReader;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.values.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Copies the newest record of each key that authenticates into a new store. Records sort before the index, which then
 * names the keys that are lost, and the records whose own names were damaged.
 */
public final class Salvage {
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    private record Found(byte[] sealed, boolean doubtful) {}

    private final Remains remains;
    private final Keyring keys;
    private final SalvageListener listener;

    /** By name. They wait so that their public keys can be derived as a batch. */
    private final Map<String, Found> waiting = new LinkedHashMap<>();

    private final Set<String> deleted = new HashSet<>();
    private final Set<String> perhapsDeleted = new HashSet<>();
    private final Set<String> foundByIndex = new HashSet<>();
    private final Set<String> lost = new TreeSet<>();

    /** Names whose records fail. In a damaged block the name may be what is wrong, so it takes the index to confirm one. */
    private final Set<String> failing = new HashSet<>();

    private long copied;
    private long doubtful;

    private Salvage(Remains remains, SalvageListener listener) {
        this.remains = remains;
        this.listener = listener;
        keys = remains.header().keys();
    }

    public static CheckReport run(
            StoreFolder damaged, StoreFolder target, KeyWrapper wrapper, SalvageListener listener) {
        try (DatabaseFolder files = damaged.pin()) {
            target.requireVacant();
            ExclusiveFile lock = lockUnlessReadOnly(damaged);
            try (lock;
                    Remains remains = Remains.of(files, wrapper)) {
                Salvage salvage = new Salvage(remains, listener);
                NewStore.create(target, remains.header().revised(), salvage::fill);
                return salvage.report();
            }
        }
    }

    /** A key that was disabled during the copy would be enabled in it. A failing disk is often mounted read-only. */
    private static @Nullable ExclusiveFile lockUnlessReadOnly(StoreFolder folder) {
        try {
            return folder.lockForWriting();
        } catch (StoreException e) {
            if (e.reason() == Reason.LOCKED) {
                throw e;
            }
            return null;
        }
    }

    private void fill(NewStore store) {
        boolean inIndex = false;
        for (Iterator<List<Version>> rows = remains.rows(); rows.hasNext(); ) {
            List<Version> versions = rows.next();
            byte[] row = versions.get(0).entry().row();
            if (Rows.isKey(row)) {
                takeRecord(row, versions);
            } else if (Rows.isIndex(row)) {
                if (!inIndex) {
                    copyWaiting(store);
                    store.flush();
                    inIndex = true;
                }
                takeIndex(row, versions.get(0), store);
            }
            if (waiting.size() == RowReader.PAGE) {
                copyWaiting(store);
            }
        }
        copyWaiting(store);
        lost.removeIf(name -> !KeyNames.isValid(name));
        lost.forEach(listener::lost);
    }

    private void takeRecord(byte[] row, List<Version> versions) {
        String name = Rows.nameOfKey(row);
        for (Version version : versions) {
            byte[] sealed = version.entry().value();
            if (sealed == null && remains.isFinal(version, versions)) {
                deleted.add(name);
                return;
            }
            if (sealed == null) {
                perhapsDeleted.add(name);
            } else if (authenticates(name, sealed)) {
                boolean superseded = !version.source().equals(versions.get(0).source());
                keep(name, sealed, superseded || remains.mayHideLater(version.source(), row));
                return;
            }
        }
        if (!perhapsDeleted.contains(name)) {
            failing.add(name);
        }
        if (versions.get(0).entry().value() != null
                && versions.get(0).source().confirms(versions.get(0).entry())) {
            lost.add(name);
        }
    }

    private void takeIndex(byte[] row, Version newest, NewStore store) {
        String name = Rows.nameOfIndex(row);
        if (newest.entry().value() == null
                || store.hasFlushed(row)
                || deleted.contains(name)
                || foundByIndex.contains(name)) {
            return;
        }
        byte[] keyRow = Rows.ofKey(name);
        // If the name is taken, it is by an earlier key, which was deleted to make room for this one.
        for (Source source : store.hasFlushed(keyRow) ? List.<Source>of() : remains.sources()) {
            for (byte[] sealed : source.recordsFor(row)) {
                if (authenticates(name, sealed)) {
                    foundByIndex.add(name);
                    boolean superseded = lost.remove(name) || perhapsDeleted.contains(name);
                    keep(name, sealed, superseded || remains.mayHideLater(source, keyRow));
                    return;
                }
            }
        }
        if (failing.contains(name) || newest.source().confirms(newest.entry())) {
            lost.add(name);
        }
    }

    private boolean authenticates(String name, byte[] sealed) {
        try {
            StoredKey.openInfo(name, sealed, keys);
            return true;
        } catch (StoreException damaged) {
            return false;
        }
    }

    private void keep(String name, byte[] sealed, boolean mayBeOld) {
        waiting.put(name, new Found(sealed, mayBeOld && !remains.hasOnlyGrown()));
    }

    private void copyWaiting(NewStore store) {
        List<Row> rows = waiting.entrySet().stream()
                .map(each -> new Row(Rows.ofKey(each.getKey()), each.getValue().sealed()))
                .toList();
        for (KeyInfo key : StoreCheck.sound(rows, keys, problem -> {})) {
            Found found = Objects.requireNonNull(waiting.remove(key.name()));
            boolean asFound = !found.doubtful() || listener.keepsDoubtful(key);
            store.add(key, asFound ? found.sealed() : disabled(key.name(), found.sealed()));
            doubtful += found.doubtful() ? 1 : 0;
            copied++;
        }
        lost.addAll(waiting.keySet());
        waiting.clear();
        listener.progress(copied);
    }

    private byte[] disabled(String name, byte[] sealed) {
        StoredKey key = StoredKey.open(name, sealed, keys);
        try {
            return key.withEnabled(false).seal(keys);
        } finally {
            key.wipe();
        }
    }

    private CheckReport report() {
        List<String> problems = new ArrayList<>();
        if (!lost.isEmpty()) {
            problems.add("keys that are lost: " + lost.size());
        }
        long unnamed = remains.header().keyCount() - copied - lost.size();
        if (unnamed > 0) {
            problems.add("keys that are lost with their names: " + unnamed);
        }
        if (!remains.reachesLastCommit()) {
            problems.add("the store's last commit cannot be found, so its newest keys may be lost without trace");
        }
        if (doubtful > 0) {
            problems.add("keys that may since have been disabled or deleted: " + doubtful);
        }
        return Values.ACCESS.checkReport(copied, problems.size(), problems);
    }
}
