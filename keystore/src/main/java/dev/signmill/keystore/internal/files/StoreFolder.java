package dev.signmill.keystore.internal.files;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.values.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A store's folder, by name: whichever is there at the moment. */
public record StoreFolder(Path root) {
    private static final String DATABASE = "db";
    private static final String STAGING = "db.partial";
    private static final String LOCK = "writer.lock";

    public String describe() {
        return "the store in " + root;
    }

    public boolean holdsStore() {
        return Stream.of(DatabaseFolder.HEAD, "CURRENT")
                .map(root.resolve(DATABASE)::resolve)
                .anyMatch(Files::exists);
    }

    public void requireStore() {
        if (Files.isDirectory(root) && !Files.isExecutable(root)) {
            throw Failures.of(Reason.IO, "cannot read " + root + ": it is for its owner only");
        }
        if (!holdsStore()) {
            throw Failures.of(Reason.NO_STORE, "there is no store in " + root + "; check the path, or create one");
        }
    }

    /** Takes hold of the database that is here now, for the caller to close. */
    public DatabaseFolder pin() {
        requireStore();
        Path database = root.resolve(DATABASE);
        try {
            return new DatabaseFolder(Pin.of(database, database), describe());
        } catch (IOException e) {
            requireStore();
            throw Failures.io("open " + describe(), e);
        }
    }

    public ExclusiveFile lockForWriting() {
        try {
            return lockIn(root);
        } catch (IOException e) {
            throw Failures.io("lock " + describe(), e);
        }
    }

    private ExclusiveFile lockIn(Path folder) throws IOException {
        return ExclusiveFile.lock(
                folder.resolve(LOCK),
                describe() + " is locked by another writer; try again when that is done (signing needs no lock)");
    }

    /** Fills a new store out of sight and then renames it into place. It clears what an earlier, killed attempt left. */
    public void create(Consumer<DatabaseFolder> fill) {
        requireVacant();
        try {
            SafeFiles.createPrivateFolders(root);
            try (Pin pin = Pin.of(root, root)) {
                try {
                    createIn(pin, fill);
                } catch (IOException e) {
                    throw pin.named(Failures.io("create a store in " + root, e));
                }
            }
        } catch (IOException e) {
            throw Failures.io("create a store in " + root, e);
        }
    }

    private void createIn(Pin pin, Consumer<DatabaseFolder> fill) throws IOException {
        if (SafeFiles.isPosix(root)) {
            Files.setPosixFilePermissions(pin.path(), PosixFilePermissions.fromString("rwx------"));
        }
        Path staging = pin.path().resolve(STAGING);
        ExclusiveFile lock = lockIn(pin.path());
        try (lock) {
            requireVacant();
            SafeFiles.deleteTree(staging);
            SafeFiles.createPrivateFolders(staging);
            try {
                try (DatabaseFolder files = new DatabaseFolder(Pin.of(staging, root.resolve(STAGING)), describe())) {
                    fill.accept(files);
                    files.requireInPlace();
                }
                SafeFiles.publish(staging, pin.path().resolve(DATABASE));
            } finally {
                SafeFiles.deleteTree(staging);
            }
        }
    }

    public void requireVacant() {
        if (holdsStore()) {
            throw Failures.of(Reason.ALREADY_EXISTS, "there is already a store in " + root + "; choose another folder");
        }
        if (Files.exists(root) && !holdsOnly(Set.of(STAGING, LOCK, "lost+found"))) {
            throw Failures.of(Reason.ALREADY_EXISTS, root + " is not an empty folder; choose a new or empty one");
        }
    }

    private boolean holdsOnly(Set<String> names) {
        if (!Files.isDirectory(root)) {
            return false;
        }
        try (Stream<Path> entries = Files.list(root)) {
            return entries.allMatch(entry -> names.contains(entry.getFileName().toString()));
        } catch (IOException e) {
            throw Failures.io("read " + root, e);
        }
    }
}
