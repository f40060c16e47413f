package dev.signmill.cli.process;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.Map;
import java.util.Set;

/**
 * Has the launcher make the class cache that it found missing. That waits until the command is over, so that it takes
 * neither memory nor a core from a signer; and it starts here, because a shell could not close every inherited file.
 */
public final class ClassCache {
    private ClassCache() {}

    /** Does not wait. The child gets none of this process's streams, and no variable that could hold a secret. */
    public static void orderIfMissing() {
        String launcher = System.getProperty("signmill.launcher");
        String folder = System.getProperty("signmill.classCache");
        if (launcher == null || folder == null) {
            return;
        }
        ProcessBuilder maker = new ProcessBuilder("nice", "-n", "19", "sh", launcher, "--cache-classes")
                .directory(new File("/"))
                .redirectInput(new File("/dev/null"))
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.DISCARD);
        Map<String, String> environment = maker.environment();
        environment.keySet().retainAll(Set.of("PATH"));
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("SIGNMILL_CLASS_CACHE", folder);
        try {
            maker.start();
        } catch (IOException e) {
            // The next command starts as this one did.
        }
    }
}
