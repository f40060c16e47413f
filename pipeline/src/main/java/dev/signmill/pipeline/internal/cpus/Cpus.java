package dev.signmill.pipeline.internal.cpus;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Which CPUs the workers get. */
public final class Cpus {
    private Cpus() {}

    /** Those asked for, or else all that are allowed, best first. Empty where pinning is unsupported. */
    public static List<Integer> choose(List<Integer> asked) {
        List<Integer> allowed = Affinity.ofCurrentThread();
        if (asked.isEmpty() || allowed.isEmpty()) {
            return coresFirst(allowed, Cpus::coreOf);
        }
        for (int cpu : asked) {
            if (!allowed.contains(cpu)) {
                throw new IllegalArgumentException(
                        "CPU " + cpu + " is not one that this process may use; choose from " + allowed);
            }
        }
        return asked;
    }

    /** One CPU of each physical core, and only then their siblings, which share the core's vector units. */
    public static List<Integer> coresFirst(List<Integer> cpus, IntFunction<String> coreOf) {
        Map<String, Integer> seenOnCore = new HashMap<>();
        Map<Integer, Integer> rank = new HashMap<>();
        for (int cpu : cpus) {
            rank.put(cpu, seenOnCore.merge(coreOf.apply(cpu), 1, Integer::sum));
        }
        return cpus.stream().sorted(Comparator.comparing(rank::get)).toList();
    }

    private static String coreOf(int cpu) {
        try {
            return Files.readString(Path.of("/sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list"));
        } catch (IOException hidden) {
            return "its own: " + cpu;
        }
    }
}
