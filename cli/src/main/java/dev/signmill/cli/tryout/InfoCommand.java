package dev.signmill.cli.tryout;

import dev.signmill.cli.options.Engines;
import dev.signmill.cli.options.WorkerOptions;
import dev.signmill.cli.process.Release;
import dev.signmill.cli.terminal.Output;
import dev.signmill.crypto.Engine;
import dev.signmill.pipeline.Pinning;
import dev.signmill.pipeline.Pipeline;
import picocli.CommandLine.Command;

@Command(
        name = "info",
        description = "Shows the version, the JDK, the engine in use and why, and whether pinning works.")
public final class InfoCommand implements Runnable {
    @Override
    public void run() {
        Engine.shared().warmUp().join();
        Output.line("version   " + Release.version());
        Output.line("jdk       " + Runtime.version() + " (" + System.getProperty("java.vm.name") + ", "
                + System.getProperty("os.arch") + ")");
        Output.line("engine    " + Engines.describe(Engine.shared()));
        String allowed = Pipeline.allowedCpus().toString().replaceAll("[\\[\\]]", "");
        Output.line("cpus      " + (allowed.isEmpty() ? "unknown" : allowed) + " allowed; the quota is "
                + Runtime.getRuntime().availableProcessors());
        Output.line("pinning   " + pinning());
    }

    private static String pinning() {
        try (Pipeline pipeline = Pipeline.builder().pinning(Pinning.REQUIRED).build()) {
            return "works: " + WorkerOptions.describe(pipeline);
        } catch (IllegalStateException e) {
            return "does not work: " + e.getMessage();
        }
    }
}
