package dev.signmill.cli.options;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.crypto.Engine;
import dev.signmill.pipeline.Pinning;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.pipeline.WorkerInfo;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The workers of a command that runs the pipeline. */
public final class WorkerOptions {
    private static final Pattern RANGE = Pattern.compile("\\s*(\\d{1,4})(?:-(\\d{1,4}))?\\s*");

    @Option(
            names = "--workers",
            paramLabel = "N",
            order = 30,
            description = "Default: one for each CPU that is allowed.")
    private @Nullable Integer workers;

    @Option(
            names = "--cpus",
            paramLabel = "LIST",
            order = 31,
            description = "The CPUs to pin the workers to, such as 0,2,4-7.")
    private @Nullable String cpus;

    @Option(
            names = "--pinning",
            paramLabel = "MODE",
            order = 32,
            description = "preferred (the default) warns where pinning fails; required exits; off does not try.")
    private Pinning pinning = Pinning.PREFERRED;

    @Option(
            names = "--spin",
            paramLabel = "MICROS",
            order = 33,
            description = "Let an idle worker spin this long before it sleeps.")
    private int spinMicros;

    @Option(names = "--verify-after-sign", order = 34, description = "Verify each signature in full before it leaves.")
    private boolean verifyAfterSign;

    public Pipeline start(PipelineBuilder settings) {
        try {
            if (workers != null) {
                settings.workers(workers);
            }
            if (cpus != null) {
                settings.cpus(parse(cpus));
            }
            return settings.pinning(pinning)
                    .spin(Duration.ofNanos(1_000L * spinMicros))
                    .engine(verifyAfterSign ? Engine.shared().withVerifyAfterSign() : Engine.shared())
                    .build();
        } catch (IllegalArgumentException e) {
            throw Failure.usage(String.valueOf(e.getMessage()));
        } catch (IllegalStateException e) {
            throw Failure.refused(String.valueOf(e.getMessage()));
        }
    }

    private static List<Integer> parse(String list) {
        List<Integer> numbers = new ArrayList<>();
        for (String part : list.split(",", -1)) {
            Matcher range = RANGE.matcher(part);
            int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
            int last = first < 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first < 0 || last < first) {
                throw Failure.usage("--cpus takes numbers and rising ranges, such as 0,2,4-7");
            }
            IntStream.rangeClosed(first, last).forEach(numbers::add);
        }
        return numbers;
    }

    public static String describe(Pipeline pipeline) {
        List<WorkerInfo> all = pipeline.workers();
        List<String> pinned = all.stream()
                .flatMapToInt(worker -> worker.cpu().stream())
                .mapToObj(Integer::toString)
                .toList();
        return all.size()
                + (all.size() == 1 ? " worker, " : " workers, ")
                + (pinned.isEmpty() ? "not pinned" : "pinned to CPU " + String.join(", ", pinned));
    }
}
