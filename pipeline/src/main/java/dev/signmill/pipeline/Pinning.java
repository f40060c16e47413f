package dev.signmill.pipeline;

/** Whether each worker is pinned to one CPU. Pinning works on Linux. It does not keep other threads off that CPU. */
public enum Pinning {
    /** Pin; where that is refused or unsupported, warn once and run unpinned. */
    PREFERRED,

    /** Pin, or fail to start. */
    REQUIRED,

    /** Leave the workers to the scheduler. */
    OFF
}
