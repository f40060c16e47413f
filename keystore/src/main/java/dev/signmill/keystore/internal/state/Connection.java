package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.values.Failures;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A database just opened, shown by its header to hold every commit that was acknowledged. */
record Connection(Database database, Header header) {
    /** A writer may remove a file that a secondary was about to open, which looks like damage until the next try. */
    private static final int ATTEMPTS_AT_REST = 7;

    /** Attempts during which a writer committed prove nothing, and count only against this. */
    private static final int ATTEMPTS_IN_ALL = 500;

    static Connection open(DatabaseFolder files, Mode mode, Unlocker unlocker, @Nullable Keyring known) {
        int atRest = 0;
        long before = -1;
        for (int attempt = 1; ; attempt++) {
            long acknowledged = files.acknowledgedGeneration().orElse(0);
            atRest = acknowledged == before ? atRest + 1 : 1;
            before = acknowledged;
            try {
                return openAtLeast(acknowledged, files, mode, unlocker, known);
            } catch (StoreException e) {
                if (mode != Mode.FOLLOW || atRest == ATTEMPTS_AT_REST || attempt == ATTEMPTS_IN_ALL || !mayPass(e)) {
                    throw e;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1L << atRest));
            }
        }
    }

    private static Connection openAtLeast(
            long generation, DatabaseFolder files, Mode mode, Unlocker unlocker, @Nullable Keyring known) {
        Database database = new Database(files, mode);
        try {
            Header header = readHeader(files, database, unlocker, known);
            if (header.generation() < generation) {
                header.keys().wipeExcept(null);
                throw lostWrites(files, header.generation(), generation);
            }
            return new Connection(database, header);
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    static StoreException lostWrites(DatabaseFolder files, long found, long due) {
        return Failures.damaged(files.describe() + " has lost writes: it ends at commit " + found + " of " + due);
    }

    static boolean mayPass(RuntimeException failure) {
        return failure instanceof StoreException e && (e.reason() == Reason.DAMAGED || e.reason() == Reason.IO);
    }

    static Header readHeader(DatabaseFolder files, Database database, Unlocker unlocker, @Nullable Keyring known) {
        byte[] sealed = database.get(Rows.ofHeader());
        if (sealed == null) {
            throw Failures.damaged(files.describe() + " has lost its header");
        }
        return unlocker.open(sealed, known, files.describe());
    }

    void close() {
        database.close();
        header.keys().wipeExcept(null);
    }
}
