package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import dev.signmill.keystore.internal.files.StoreFolder;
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
    private static final int FOLLOW_ATTEMPTS = 7;

    static Connection open(StoreFolder folder, Mode mode, KeyWrapper wrapper, @Nullable Keyring known) {
        for (int attempt = 1; ; attempt++) {
            long acknowledged = folder.acknowledgedGeneration().orElse(0);
            Database database = null;
            try {
                database = new Database(folder, mode);
                Header header = readHeader(folder, database, wrapper, known);
                if (header.generation() >= acknowledged) {
                    return new Connection(database, header);
                }
                header.keys().wipeExcept(null);
                throw Failures.damaged(folder.describe() + " has lost writes: it ends at commit " + header.generation()
                        + " of " + acknowledged);
            } catch (RuntimeException e) {
                if (database != null) {
                    database.close();
                }
                if (mode != Mode.FOLLOW || attempt == FOLLOW_ATTEMPTS || !mayPass(e)) {
                    throw e;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1L << attempt));
            }
        }
    }

    static boolean mayPass(RuntimeException failure) {
        return failure instanceof StoreException e && (e.reason() == Reason.DAMAGED || e.reason() == Reason.IO);
    }

    static Header readHeader(StoreFolder folder, Database database, KeyWrapper wrapper, @Nullable Keyring known) {
        byte[] sealed = database.get(Rows.ofHeader());
        if (sealed == null) {
            throw Failures.damaged(folder.describe() + " has lost its header");
        }
        return Header.open(sealed, wrapper, known, folder.describe());
    }
}
