package dev.signmill.testing;

import java.util.SplittableRandom;

/** Where a test gets its random values, so that its output says how to get the same ones again. */
public final class Seeds {
    private Seeds() {}

    /** A generator with this seed, which it prints beside the name of the test class. */
    public static SplittableRandom random(long seed) {
        String user = StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> !name.contains(".testing."))
                        .filter(name -> name.startsWith("dev.signmill."))
                        .findFirst())
                .orElse("this test");
        System.out.println("Seed of " + user + ": " + seed);
        return new SplittableRandom(seed);
    }
}
