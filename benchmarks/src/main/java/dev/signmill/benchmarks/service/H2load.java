package dev.signmill.benchmarks.service;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One run of nghttp2's h2load, in which every response must be a 200. */
final class H2load {
    private final Process process;
    private String report = "";

    H2load(List<?> arguments, Object... more) throws IOException {
        List<String> command = new ArrayList<>(List.of("h2load"));
        Stream.concat(arguments.stream(), Stream.of(more)).map(Object::toString).forEach(command::add);
        try {
            process = new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new IOException("this benchmark needs h2load, from Debian's nghttp2-client", e);
        }
    }

    /** Turns of about equal length, each sized by the one before. */
    static Turns.Side side(List<?> arguments) {
        double[] last = {2_000};
        return () -> {
            int requests = Math.max(1_000, (int) (last[0] * 2 * Turns.SECONDS));
            last[0] = requests / new H2load(arguments, "-n", requests).await().seconds();
            return last[0];
        };
    }

    H2load await() throws IOException {
        report = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (!report.contains(" 0 failed, 0 errored") || !report.contains(" 0 3xx, 0 4xx, 0 5xx")) {
            throw new IllegalStateException(report);
        }
        return this;
    }

    boolean isRunning() {
        return process.isAlive();
    }

    void stop() {
        process.destroyForcibly().onExit().join();
    }

    double seconds() {
        Matcher time = find("finished in ([\\d.]+)(m?s)");
        return Double.parseDouble(time.group(1)) / (time.group(2).equals("ms") ? 1_000 : 1);
    }

    long bodyBytes() {
        return Long.parseLong(find("\\((\\d+)\\) data").group(1));
    }

    private Matcher find(String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher(report);
        Workload.require(matcher.find());
        return matcher;
    }
}
