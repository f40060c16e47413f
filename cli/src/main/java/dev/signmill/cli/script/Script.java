package dev.signmill.cli.script;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.kotlin.Signmill;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * A script's text, read once, so that what is compiled is what was hashed.
 *
 * @param label the file as the user named it
 * @param extraJars what it may use beside the command's own libraries
 */
record Script(String label, String text, List<Path> extraJars) {
    /** Every script is compiled under this name, as the user's might not make a class name. */
    static final String FILE = "script.signmill.kts";

    private static final String CLASS_FILE = "Script_signmill.class";
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_CAUSES = 16;

    static Script read(Path file, List<Path> extraJars) {
        // The compiler's complaints about a key file would quote it.
        if (Files.isRegularFile(file)
                && !Arguments.isStandardInput(file)
                && !file.toString().endsWith(".kts")) {
            throw Failure.usage(file + " is not a script; a script's name ends in .signmill.kts");
        }
        byte[] bytes = SmallFile.read(file, MAX_BYTES, "; keep data in a file that the script reads");
        try {
            String text = SmallFile.markedCharset(bytes)
                    .orElse(StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            return new Script(file.toString(), text.replaceFirst("^\uFEFF", "").replaceAll("\r\n?", "\n"), extraJars);
        } catch (CharacterCodingException e) {
            throw Failure.refused(file + " is not valid UTF-8; save it as UTF-8");
        }
    }

    /** The name of the script's class, in whatever package it declared. */
    static String classIn(Path jar) throws IOException {
        try (JarFile entries = new JarFile(jar.toFile())) {
            return entries.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.equals(CLASS_FILE) || name.endsWith("/" + CLASS_FILE))
                    .map(name -> name.replaceFirst("\\.class$", "").replace('/', '.'))
                    .findFirst()
                    .orElseThrow(() -> new IOException("the compiler made no script class"));
        }
    }

    /** A script's body is its constructor. Its loader stays open, for shutdown hooks and threads that it leaves. */
    void run(Path jar, List<String> arguments, Signmill mill) throws IOException {
        List<URL> urls = new ArrayList<>(List.of(jar.toUri().toURL()));
        for (Path extra : extraJars) {
            urls.add(extra.toUri().toURL());
        }
        ClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), Script.class.getClassLoader());
        Thread.currentThread().setContextClassLoader(loader);
        Thread.setDefaultUncaughtExceptionHandler((thread, e) -> Terminal.complain(describe(e)));
        try {
            loader.loadClass(classIn(jar))
                    .getConstructor(String[].class, Signmill.class)
                    .newInstance(arguments.toArray(String[]::new), mill);
        } catch (InvocationTargetException e) {
            throw Failure.refused(describe(e.getTargetException()));
        } catch (ReflectiveOperationException e) {
            throw new IOException("its compiled form cannot be loaded; delete " + jar, e);
        }
    }

    private String describe(Throwable thrown) {
        List<Throwable> chain = Stream.iterate(thrown, cause -> cause != null, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
        // Below a coroutine's resumption, a stack shows only the line of runBlocking. The DSL adds the true callers as
        // a
        // suppressed exception.
        Optional<StackTraceElement> place = Stream.of(
                        chain.stream()
                                .flatMap(e -> Stream.of(e.getStackTrace())
                                        .takeWhile(
                                                frame -> !frame.getMethodName().equals("resumeWith"))),
                        chain.stream()
                                .flatMap(e -> Stream.of(e.getSuppressed()))
                                .flatMap(e -> Stream.of(e.getStackTrace())),
                        chain.stream().flatMap(e -> Stream.of(e.getStackTrace())))
                .flatMap(frames -> frames)
                .filter(this::isOnOneOfItsLines)
                .findFirst();
        return label + place.map(frame -> ":" + frame.getLineNumber()).orElse("") + ": "
                + Failure.withoutSecrets(messageOf(thrown));
    }

    /** Signmill's own exceptions, and those of Kotlin's error, check and require, speak for themselves. */
    private static String messageOf(Throwable thrown) {
        Class<?> type = thrown.getClass();
        boolean plain = type == IllegalStateException.class
                || type == IllegalArgumentException.class
                || type.getName().startsWith("dev.signmill.");
        String message = thrown.getMessage();
        return message == null ? type.getSimpleName() : plain ? message : type.getSimpleName() + ": " + message;
    }

    private boolean isOnOneOfItsLines(StackTraceElement frame) {
        return FILE.equals(frame.getFileName())
                && frame.getLineNumber() > 0
                && frame.getLineNumber() <= text.lines().count();
    }
}
