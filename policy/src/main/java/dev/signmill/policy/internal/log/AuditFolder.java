package dev.signmill.policy.internal.log;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.files.ExclusiveFile;
import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.tree.NoteKey;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of one audit log, by name. docs/reference/audit-log.md has their formats. */
public final class AuditFolder {
    private static final String FORMAT = "signmill audit log ";
    static final int VERSION = 1;
    private static final Pattern LOG_NAME = Pattern.compile("\\d{16}\\.jsonl");

    public final Path path;
    final Disk disk;

    private AuditFolder(Path path, Disk disk) {
        this.path = path;
        this.disk = disk;
    }

    /** The folder must be new or empty. Its format file comes last, so a folder that is half made is no log. */
    public static AuditFolder create(Path path, Supplier<NoteKey> newKey) throws IOException {
        AuditFolder folder = new AuditFolder(path, Disk.SYSTEM);
        if (Files.exists(path) && !isEmptyFolder(path)) {
            throw new IOException(
                    Files.exists(folder.file("format"))
                            ? path + " holds an audit log already, and its charges stand; keep using it"
                            : path + " is not an empty folder; give a new one");
        }
        NoteKey key = newKey.get();
        SafeFiles.createPrivateFolders(path);
        folder.createLog(0);
        folder.writeKey(key);
        folder.replace("format", out -> out.write((FORMAT + VERSION + "\n").getBytes(StandardCharsets.US_ASCII)));
        return folder;
    }

    private static boolean isEmptyFolder(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return false;
        }
        try (Stream<Path> files = Files.list(path)) {
            return files.allMatch(file -> file.endsWith("lost+found"));
        }
    }

    /** A missing folder is an error, never a fresh allowance. */
    public static AuditFolder open(Path path) throws IOException {
        return open(path, Disk.SYSTEM);
    }

    public static AuditFolder open(Path path, Disk disk) throws IOException {
        AuditFolder folder = new AuditFolder(path, disk);
        if (Files.notExists(folder.file("format")) || Files.isRegularFile(path)) {
            throw new IOException(
                    "there is no audit log in " + path + "; check the path, or make one with 'signmill audit init'");
        }
        String format = folder.text("format").strip();
        if (!format.equals(FORMAT + VERSION)) {
            throw format.matches(FORMAT + "\\d{1,9}")
                    ? new IOException(
                            path + " was written by a later Signmill, in format " + format.substring(FORMAT.length())
                                    + ", and this one reads format " + VERSION + "; upgrade to read it")
                    : damaged(folder.file("format") + " is damaged");
        }
        return folder;
    }

    static IOException damaged(String what) {
        return new IOException(what + "; keep these files as evidence, and put back a sound copy, or start a new log");
    }

    /** The JDK's messages for files are often a bare path. */
    public static IOException explained(IOException e) {
        if (e instanceof AccessDeniedException) {
            return new IOException("permission denied for " + e.getMessage(), e);
        }
        return e instanceof NoSuchFileException ? new IOException("there is no " + e.getMessage(), e) : e;
    }

    Path file(String name) {
        return path.resolve(name);
    }

    private String text(String name) throws IOException {
        try (InputStream in = Files.newInputStream(file(name))) {
            return new String(in.readNBytes(1 << 17), StandardCharsets.UTF_8);
        }
    }

    /** A log file is named by the number of its first record. */
    Path log(long first) {
        return file(String.format(Locale.ROOT, "%016d.jsonl", first));
    }

    void createLog(long first) throws IOException {
        Files.createFile(log(first), SafeFiles.withMode(path, "rw-------"));
        disk.syncNames(path);
    }

    NavigableMap<Long, Path> logs() throws IOException {
        return logsIn(path);
    }

    static NavigableMap<Long, Path> logsIn(Path folder) throws IOException {
        NavigableMap<Long, Path> logs = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                String name = String.valueOf(file.getFileName());
                if (LOG_NAME.matcher(name).matches()) {
                    logs.put(Long.parseLong(name.substring(0, 16)), file);
                } else if (name.endsWith(".jsonl")) {
                    throw new IOException(
                            KeyNames.quoted(name) + " in " + folder + " is no part of the log; move it out");
                }
            }
        }
        return logs;
    }

    /** Writes a file. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** The file is there whole, old or new, whenever the process dies. */
    void replace(String name, Content content) throws IOException {
        Path draft = file(name + ".new");
        Files.deleteIfExists(draft);
        Files.createFile(draft, SafeFiles.withMode(path, "rw-------"));
        try {
            try (OutputStream out = new FileOutputStream(draft.toFile())) {
                content.writeTo(out);
            }
            SafeFiles.publish(draft, file(name));
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    public NoteKey key() throws IOException {
        return NoteKey.fromFile(text("key")).orElseThrow(() -> damaged(file("key") + " is damaged"));
    }

    public void writeKey(NoteKey key) throws IOException {
        replace("key", out -> out.write(key.toFile().getBytes(StandardCharsets.UTF_8)));
    }

    /** So that a record's hash can be looked up. */
    public void keepPolicy(String hash, byte[] source) throws IOException {
        String name = policyName(hash);
        if (Files.notExists(file(name))) {
            SafeFiles.createPrivateFolders(file("policies"));
            replace(name, out -> out.write(source));
        }
    }

    public byte[] keptPolicy(String hash) throws IOException {
        return Files.readAllBytes(file(policyName(hash)));
    }

    private static String policyName(String hash) {
        return "policies/" + hash + ".yaml";
    }

    public ExclusiveFile lock() throws IOException {
        try {
            return ExclusiveFile.lock(
                    file("lock"),
                    "another signer holds the audit log in " + path + "; stop it, or give each its own folder");
        } catch (StoreException busy) {
            throw new IOException(busy.getMessage(), busy);
        }
    }

    /** False once the folder or its lock has been removed or swapped, when another process could lock the new one. */
    public boolean isLockedBy(ExclusiveFile lock) {
        try {
            return lock.isAt(file("lock"));
        } catch (IOException gone) {
            return false;
        }
    }

    public void requireLockedBy(ExclusiveFile lock) throws IOException {
        if (!isLockedBy(lock)) {
            throw new IOException("the folder or its lock has been removed or replaced; restart the signer");
        }
    }

    /** Throws unless the disk takes and syncs some more. */
    public void requireRoom() throws IOException {
        replace("probe", out -> out.write(new byte[1 << 16]));
        Files.delete(file("probe"));
    }

    public boolean isFrozen() {
        return file("frozen").toFile().exists();
    }

    /** The file is empty, so a full disk does not stand in the way. */
    public void setFrozen(boolean frozen) throws IOException {
        if (frozen) {
            Files.write(file("frozen"), new byte[0]);
        } else {
            Files.deleteIfExists(file("frozen"));
        }
        disk.syncNames(path);
    }
}
