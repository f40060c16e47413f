package dev.signmill.cli.script;

import dev.signmill.cli.process.Folders;
import dev.signmill.cli.process.Release;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.pipeline.Hash;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Compiled scripts. Whoever can write here can run code beside the keys, so only an owner-only folder is used. */
final class ScriptCache implements AutoCloseable {
    private static final int MAX_SCRIPTS = 200;
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");

    private final Path folder;
    private final boolean isTemporary;

    private ScriptCache(Path folder, boolean isTemporary) {
        this.folder = folder;
        this.isTemporary = isTemporary;
    }

    /** If the usual folder is not fit, warns, and uses a temporary one. */
    static ScriptCache open() throws IOException {
        Path usual = userCaches().resolve("signmill-scripts");
        try {
            prepare(usual);
            return new ScriptCache(usual, false);
        } catch (IOException e) {
            Terminal.complain(
                    "warning: " + Failure.io("cache scripts in", usual, e).text + "; remove it, or set XDG_CACHE_HOME");
            return new ScriptCache(Files.createTempDirectory("signmill-script").toAbsolutePath(), true);
        }
    }

    private static Path userCaches() {
        Path named = Path.of(System.getenv().getOrDefault("XDG_CACHE_HOME", ""));
        return named.isAbsolute()
                ? named
                : Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".cache")
                        .toAbsolutePath();
    }

    private static void prepare(Path folder) throws IOException {
        if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            // On Windows a profile's folders are their user's own.
            Files.createDirectories(folder);
            return;
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
        }
        PosixFileAttributes found = Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        if (!found.isDirectory() || !found.permissions().equals(OWNER_ONLY)) {
            throw new IOException("it is not an owner-only folder");
        }
        // Java cannot ask who the process runs as, but can see who owns what it makes.
        Path mine = Files.createTempFile(folder, "owner", "");
        try {
            if (!Files.getOwner(mine).equals(found.owner())) {
                throw new IOException("it belongs to another user");
            }
        } finally {
            Files.delete(mine);
        }
    }

    /** The script's jar, compiled now unless a sound one is there for this text, these libraries and this Java. */
    Path compiled(Script script) throws IOException {
        Path jar = folder.resolve(fingerprint(script) + ".jar");
        try {
            Script.classIn(jar);
            jar.toFile().setLastModified(System.currentTimeMillis());
            return jar;
        } catch (IOException missingOrDamaged) {
            prune();
        }
        Path work = Files.createTempDirectory(folder, "compiling");
        try {
            return Files.move(ScriptCompiler.compile(script, work), jar, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Folders.delete(work);
        }
    }

    private static String fingerprint(Script script) throws IOException {
        StringBuilder inputs = new StringBuilder(Release.version() + " " + Runtime.version() + "\n");
        for (Path jar : ScriptCompiler.classpath(script)) {
            inputs.append(jar + " " + Files.size(jar) + " " + Files.getLastModifiedTime(jar) + "\n");
        }
        byte[] all = inputs.append('\0').append(script.text()).toString().getBytes(StandardCharsets.UTF_8);
        return HexFormat.of().formatHex(Hash.SHA256.digest(all));
    }

    /** Drops the least recently used, and what a killed compilation left. */
    private void prune() throws IOException {
        record Entry(File file, long usedAt) {}
        long dayAgo = System.currentTimeMillis() - Duration.ofDays(1).toMillis();
        List<Entry> newestFirst;
        try (Stream<Path> entries = Files.list(folder)) {
            newestFirst = entries.map(
                            path -> new Entry(path.toFile(), path.toFile().lastModified()))
                    .sorted(Comparator.comparingLong(Entry::usedAt).reversed())
                    .toList();
        }
        for (int i = 0; i < newestFirst.size(); i++) {
            Entry entry = newestFirst.get(i);
            if (i >= MAX_SCRIPTS - 1 || (entry.file().isDirectory() && entry.usedAt() < dayAgo)) {
                Folders.delete(entry.file().toPath());
            }
        }
    }

    @Override
    public void close() {
        if (isTemporary) {
            Folders.delete(folder);
        }
    }
}
