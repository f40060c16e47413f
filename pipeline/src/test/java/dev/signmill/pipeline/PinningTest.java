package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.PATIENCE;
import static dev.signmill.pipeline.Fixture.signs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.signmill.pipeline.internal.cpus.Affinity;
import dev.signmill.pipeline.internal.cpus.Cpus;
import dev.signmill.pipeline.internal.threads.Threads;
import dev.signmill.testing.Judges;
import dev.signmill.testing.Jvm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import reactor.core.publisher.Flux;

@EnabledOnOs(OS.LINUX)
class PinningTest extends PipelineCase {
    private final List<Integer> allowed = Pipeline.allowedCpus();

    /** The kernel's own account of each thread, by its name and id. */
    private static Map<String, String> masks() {
        Map<String, String> masks = new TreeMap<>();
        try (Stream<Path> tasks = Files.list(Path.of("/proc/self/task"))) {
            for (Path task : tasks.toList()) {
                try {
                    String status = Files.readString(task.resolve("status"));
                    masks.put(field(status, "Name") + " " + task.getFileName(), field(status, "Cpus_allowed_list"));
                } catch (IOException ended) {
                    assertThat(task).doesNotExist();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return masks;
    }

    private static boolean isWorker(Thread thread) {
        return thread.getName().startsWith("signmill-work-");
    }

    private static String field(String status, String name) {
        return status.lines()
                .filter(line -> line.startsWith(name + ":"))
                .findAny()
                .orElseThrow()
                .substring(name.length() + 1)
                .strip();
    }

    @Test
    void eachWorkerIsOnItsCpuAndNoOtherThreadInheritsThat() throws Exception {
        assumeTrue(allowed.size() >= 2);
        // The kernel knows an earlier test's workers for a little longer than the JVM does.
        Fixture.await(() -> masks().keySet().stream().noneMatch(thread -> thread.startsWith("signmill-work-")));
        List<Integer> reversed = List.of(allowed.get(1), allowed.get(0));
        pipeline = settings()
                .cpus(reversed)
                .pinning(Pinning.REQUIRED)
                .deadline(PATIENCE)
                .build();

        // Subscribers that block make the couriers grow, and these start a scheduler's threads too.
        List<String> threads = Flux.range(0, 20)
                .flatMap(i -> pipeline.process(signs(20)).map(result -> {
                    Threads.sleep(Duration.ofMillis(3).toNanos());
                    return Thread.currentThread().getName();
                }))
                .delayElements(Duration.ofNanos(1))
                .collectList()
                .block(PATIENCE);
        assertThat(threads).containsOnly("signmill-courier");

        String everywhere = field(Files.readString(Path.of("/proc/thread-self/status")), "Cpus_allowed_list");
        List<String> ofWorkers = new ArrayList<>();
        masks().forEach((thread, mask) -> {
            if (thread.startsWith("signmill-work-")) {
                ofWorkers.add(mask);
            } else {
                assertThat(mask).as(thread).isEqualTo(everywhere);
            }
        });
        assertThat(ofWorkers)
                .containsExactly(reversed.get(0).toString(), reversed.get(1).toString());
        assertThat(pipeline.workers().stream().map(worker -> worker.cpu().getAsInt()))
                .isEqualTo(reversed);
    }

    @Test
    void idleWorkersSleepUnlessToldToSpin() {
        for (Duration spin : List.of(Duration.ZERO, PATIENCE)) {
            Fixture.await(() -> Thread.getAllStackTraces().keySet().stream().noneMatch(PinningTest::isWorker));
            try (Pipeline own = settings().workers(1).spin(spin).build()) {
                own.process(signs(10)).blockLast(PATIENCE);
                Thread worker = Thread.getAllStackTraces().keySet().stream()
                        .filter(PinningTest::isWorker)
                        .findAny()
                        .orElseThrow();
                long before = cpuNanos(worker);
                Fixture.await(() ->
                        spin.isZero() ? sleepsAWhile(worker) : cpuNanos(worker) - before > Fixture.A_WHILE.toNanos());
            }
        }
    }

    private static boolean sleepsAWhile(Thread thread) {
        long before = cpuNanos(thread);
        Threads.sleep(Fixture.A_WHILE.toNanos());
        return thread.getState() == Thread.State.WAITING && cpuNanos(thread) == before;
    }

    private static long cpuNanos(Thread thread) {
        return ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
    }

    @Test
    void separateCoresComeBeforeTheirSiblings() {
        assertThat(Cpus.coresFirst(List.of(2, 3, 4, 5, 9), cpu -> "core " + cpu / 2))
                .containsExactly(2, 4, 9, 3, 5);
    }

    @Test
    void aCpuOutsideTheAllowedSetIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> settings().cpus(List.of(8_000)).build())
                .withMessageContainingAll("CPU 8000", allowed.toString());
        assertThat(Affinity.pinCurrentThread(8_000)).get().asString().contains("refused CPU 8000");
    }

    static final class Starter {
        public static void main(String[] args) {
            PipelineBuilder settings = Pipeline.builder().pinning(Pinning.valueOf(args[0]));
            try (Pipeline pipeline =
                    (args.length > 1 ? settings.cpus(List.of(Integer.valueOf(args[1]))) : settings).build()) {
                System.out.println(pipeline.workers());
            } catch (IllegalStateException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @Test
    void theCpusetSetsTheDefault() throws Exception {
        int last = allowed.get(allowed.size() - 1);
        List<String> confined =
                new ArrayList<>(List.of(Judges.onThePath("taskset").toString(), "-c", Integer.toString(last)));
        confined.addAll(Jvm.command(List.of(), Starter.class.getName(), Pinning.PREFERRED));
        assertThat(Jvm.run(confined)).contains("[signmill-work-0 on CPU " + last + "]");
    }

    @Test
    void theQuotaSetsTheDefault() throws Exception {
        assertThat(Jvm.run(List.of("-XX:ActiveProcessorCount=1"), Starter.class, Pinning.REQUIRED))
                .containsPattern("\\[signmill-work-0 on CPU \\d+]");
    }

    @Test
    void underAQuotaWorkersArePinnedOnlyToCpusThatAreNamed() throws Exception {
        assumeTrue(allowed.size() >= 2);
        List<String> quota = List.of("-XX:ActiveProcessorCount=1");
        assertThat(Jvm.run(quota, Starter.class, Pinning.PREFERRED))
                .contains("[signmill-work-0, unpinned]")
                .doesNotContain("workers run unpinned");
        assertThat(Jvm.run(quota, Starter.class, Pinning.PREFERRED, allowed.get(1)))
                .contains("[signmill-work-0 on CPU " + allowed.get(1) + "]");
    }

    @Test
    void withoutPinningItWarnsOnceOrFails() throws Exception {
        List<String> noNativeAccess = List.of("-Djna.nounpack=true", "-Djna.nosys=true", "-XX:ActiveProcessorCount=3");
        assertThat(Jvm.run(noNativeAccess, Starter.class, Pinning.PREFERRED))
                .containsOnlyOnce("workers run unpinned")
                .contains("signmill-work-2, unpinned");
        assertThat(Jvm.run(noNativeAccess, Starter.class, Pinning.REQUIRED)).contains("cannot be pinned", "JNA");
    }
}
