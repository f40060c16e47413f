package dev.signmill.pipeline;

import java.util.OptionalInt;

/** One of a pipeline's workers. */
public final class WorkerInfo {
    private final String name;
    private final int cpu;

    WorkerInfo(String name, int cpu) {
        this.name = name;
        this.cpu = cpu;
    }

    /** Its thread's name. */
    public String name() {
        return name;
    }

    /** The CPU that the kernel confirmed it is pinned to; empty if it runs unpinned. */
    public OptionalInt cpu() {
        return cpu < 0 ? OptionalInt.empty() : OptionalInt.of(cpu);
    }

    @Override
    public String toString() {
        return name + (cpu < 0 ? ", unpinned" : " on CPU " + cpu);
    }
}
