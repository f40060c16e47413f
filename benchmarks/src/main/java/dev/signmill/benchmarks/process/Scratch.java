package dev.signmill.benchmarks.process;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A temporary folder, and the {@code signmill} command run on a store in it, on this JDK. */
public final class Scratch implements AutoCloseable {
    public static final String PASSPHRASE = "for benchmarks only";

    /** From start to exit, and the most resident memory that the kernel saw. */
    public record Usage(double seconds, long residentMebibytes) {}

    public final Path folder = Files.createTempDirectory("signmill-benchmark");

    public Scratch() throws IOException {}

    public Path store() {
        return folder.resolve("store");
    }

    /** Standard output goes to the file "out". */
    public Process start(String javaOptions, Object... arguments) throws IOException {
        return command(javaOptions, arguments)
                .redirectOutput(folder.resolve("out").toFile())
                .start();
    }

    /** Standard error goes to the file "err". */
    public ProcessBuilder command(String javaOptions, Object... arguments) {
        List<String> command = new ArrayList<>(List.of("./signmill"));
        Stream.of(arguments).map(Object::toString).forEach(command::add);
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectError(folder.resolve("err").toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("JAVA_OPTS", javaOptions);
        // Or a background job would make the cache meanwhile.
        builder.environment().put("SIGNMILL_CLASS_CACHE", "off");
        builder.environment().put("SIGNMILL_STORE", store().toString());
        builder.environment().put("SIGNMILL_PASSPHRASE", PASSPHRASE);
        return builder;
    }

    /** Runs it to its end; it must succeed. */
    public Usage signmill(String javaOptions, Object... arguments) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = start(javaOptions, arguments);
        long peak = 0;
        while (!process.waitFor(200, TimeUnit.MILLISECONDS)) {
            peak = Math.max(peak, peakResident(process));
        }
        if (process.exitValue() != 0) {
            throw new IllegalStateException(List.of(arguments) + " failed: " + Files.readString(folder.resolve("err")));
        }
        return new Usage((System.nanoTime() - start) / 1e9, peak);
    }

    /** How many lines of the last output hold the text. */
    public long linesWith(String text) throws IOException {
        try (Stream<String> lines = Files.lines(folder.resolve("out"))) {
            return lines.filter(line -> line.contains(text)).count();
        }
    }

    public static long peakResident(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) >> 10)
                    .sum();
        } catch (IOException ended) {
            return 0;
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            paths.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
    }
}
