package dev.signmill.cli;

/**
 * Enables the Vector API after start-up, the way the JDK itself loads a module for an agent. The usual {@code
 * --add-modules} would print a warning before every command, which no flag turns off.
 */
final class VectorModule {
    private VectorModule() {}

    /** If this fails, the engine takes the scalar path, and {@code info} gives the flag that mends it. */
    static void load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException | RuntimeException e) {
            // The engine finds the module missing, and says so.
        }
    }
}
