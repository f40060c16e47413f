package dev.signmill.pipeline;

/** Whether each worker is pinned to one CPU. Pinning works on Linux. It does not keep other threads off that CPU. */
public enum Pinning {
    /**
     * Pin; where that is refused or unsupported, warn once and run unpinned. Under a CPU quota that is smaller than the
     * allowed CPUs, pin only if CPUs are named: other processes share them, and all would pick the same first ones.
     */
    PREFERRED,

    /** Pin, or fail to start. */
    REQUIRED,

    /** Leave the workers to the scheduler. */
    OFF
}
