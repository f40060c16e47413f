package dev.signmill.cli.script;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compiles a script in a JVM of its own, so that the compiler never shares a process with the keys. */
final class ScriptCompiler {
    private static final Pattern DIAGNOSTIC =
            Pattern.compile(".*" + Pattern.quote(Script.FILE) + "(:\\d+:\\d+: (?:error|warning): .*)");
    private static final int MAX_LINES = 200;

    private ScriptCompiler() {}

    /** The command's libraries, then the user's. */
    static List<Path> classpath(Script script) throws IOException {
        URI command = command();
        try (JarFile jar = new JarFile(new File(command))) {
            String listed = jar.getManifest().getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
            Stream<Path> own = Stream.of(listed.split(" ")).map(entry -> Path.of(command.resolve(entry)));
            return Stream.concat(own, script.extraJars().stream()).toList();
        }
    }

    /** Returns the jar, in the given empty folder. If the script is at fault, says where and throws. */
    static Path compile(Script script, Path folder) throws IOException {
        Files.writeString(folder.resolve(Script.FILE), script.text());
        Path jar = folder.resolve("script.jar");
        ProcessBuilder builder = new ProcessBuilder(command(script, jar))
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment()
                .keySet()
                .removeIf(name -> name.matches("SIGNMILL_.*|JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS|_JAVA_OPTIONS"));
        Process compiler = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(compiler::destroy));
        List<String> said = new ArrayList<>();
        try (BufferedReader lines = compiler.inputReader(StandardCharsets.UTF_8)) {
            lines.lines().filter(line -> said.size() < MAX_LINES).forEach(said::add);
        }
        if (compiler.onExit().join().exitValue() == 0) {
            return jar;
        }
        List<String> located = said.stream()
                .map(DIAGNOSTIC::matcher)
                .filter(Matcher::matches)
                .map(found -> script.label() + found.group(1))
                .toList();
        (located.isEmpty() ? said : located).forEach(line -> Terminal.complain(Failure.withoutSecrets(line)));
        throw Failure.refused(located.isEmpty() ? "the Kotlin compiler failed on " + script.label() : "");
    }

    private static List<String> command(Script script, Path jar) throws IOException {
        List<Path> classpath = classpath(script);
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                // It is over before C2 or a parallel collector would pay.
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dfile.encoding=UTF-8",
                "-Dsun.stderr.encoding=UTF-8",
                "-Dstderr.encoding=UTF-8",
                "-cp",
                Path.of(command().resolve("compiler")) + File.separator + "*" + File.pathSeparator + joined(classpath),
                "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
                "-no-stdlib",
                "-no-reflect",
                "-nowarn",
                "-jvm-target",
                "17",
                "-Xallow-any-scripts-in-source-roots",
                "-Xuse-fir-lt=false",
                "-script-templates",
                "dev.signmill.kotlin.script.SignmillScript",
                "-cp",
                joined(classpath),
                "-d",
                jar.toString(),
                Script.FILE);
    }

    private static String joined(List<Path> paths) {
        return paths.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    private static URI command() throws IOException {
        try {
            return Objects.requireNonNull(
                            ScriptCompiler.class.getProtectionDomain().getCodeSource())
                    .getLocation()
                    .toURI();
        } catch (URISyntaxException e) {
            throw new IOException("the command cannot find its own jar", e);
        }
    }
}
