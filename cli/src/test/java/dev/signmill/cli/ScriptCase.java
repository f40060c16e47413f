package dev.signmill.cli;

import org.junit.jupiter.api.BeforeEach;

/** Runs the scripts in examples/ through the packaged command. */
abstract class ScriptCase extends CommandCase {
    @BeforeEach
    void quickly() {
        withoutC2();
    }

    Run example(String name, String arguments) throws Exception {
        return signmill("run '" + ROOT.resolve("examples/" + name + ".signmill.kts") + "' " + arguments);
    }
}
