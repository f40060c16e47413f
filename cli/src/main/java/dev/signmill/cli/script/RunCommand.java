package dev.signmill.cli.script;

import dev.signmill.cli.input.SecretInput;
import dev.signmill.cli.options.GuardOptions;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.options.StoreOptions;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.kotlin.Signmill;
import dev.signmill.kotlin.internal.host.Hosting;
import dev.signmill.pipeline.Pipeline;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = {
            "Runs a Kotlin script, with the DSL imported and the store opened on first use.",
            "A script has full access to the keys: run only what you have read.",
            "Its compiled form is cached, so keep secrets out of its text."
        },
        preprocessor = RunCommand.OwnOptionsFirst.class)
public final class RunCommand extends StoreCommand {
    @Parameters(index = "0", paramLabel = "SCRIPT", description = "A .signmill.kts file.")
    private String file = "";

    @Parameters(
            index = "1..*",
            paramLabel = "ARGS",
            description =
                    "The script's args: all that follows it but the options of the store and the policy, unless those follow a --.")
    private List<String> arguments = new ArrayList<>();

    @Option(
            names = "--classpath",
            paramLabel = "JARS",
            description = "More jars for the script, separated by '${sys:path.separator}'.")
    private String classpath = "";

    @Mixin
    private final GuardOptions guard = new GuardOptions();

    /** These options stay the command's wherever they stand, or a script could run on the wrong store, or with no policy. */
    static final class OwnOptionsFirst implements IParameterPreprocessor {
        private static final String OWN = "(?:" + StoreOptions.NAMES + "|" + GuardOptions.NAMES + ")";

        @Override
        public boolean preprocess(Stack<String> rest, CommandSpec command, ArgSpec none, Map<String, Object> info) {
            List<String> own = new ArrayList<>();
            List<String> scripts = new ArrayList<>();
            boolean literal = false;
            while (!rest.isEmpty()) {
                String next = rest.pop();
                boolean isOwn = scripts.isEmpty() ? next.matches("(?s)-.+") : next.matches("(?s)" + OWN + "(=.*)?");
                if (literal || !(isOwn || next.equals("--"))) {
                    scripts.add(next);
                } else if (next.equals("--")) {
                    literal = true;
                } else {
                    own.add(next);
                    if (next.matches(OWN + "|--classpath") && !rest.isEmpty()) {
                        own.add(rest.pop());
                    }
                }
            }
            own.add("--");
            own.addAll(scripts);
            Collections.reverse(own);
            rest.addAll(own);
            return false;
        }
    }

    @Override
    protected GuardOptions guard() {
        return guard;
    }

    @Override
    protected boolean run() {
        arguments.forEach(argument -> SecretInput.decodedText(argument, "an argument"));
        Script script = Script.read(Path.of(file), extraJars());
        imposeGuard();
        try (ScriptCache cache = ScriptCache.open();
                Signmill mill = Hosting.signmillFor(store::openReadOnly, store::openToWrite)) {
            script.run(cache.compiled(script), arguments, mill);
        } catch (IOException e) {
            throw Failure.io("compile", file, e);
        } catch (Failure e) {
            throw store.failure().orElse(e);
        }
        if (store.failure().isPresent()) {
            throw store.failure().get();
        }
        if (System.out.checkError()) {
            throw Output.failure(new IOException("the script's output was cut short"));
        }
        return true;
    }

    /** Never lifted: once the guard is closed, a thread that the script has left behind can sign nothing. */
    private void imposeGuard() {
        // It refuses a bad caller, policy or folder, before any time goes into compiling.
        var unused = guard.applyTo(Pipeline.builder());
        if (guard.open().isPresent() || guard.hasCaller()) {
            Hosting.impose(guard.open().orElse(null), guard.caller());
        }
    }

    private List<Path> extraJars() {
        List<Path> jars = Pattern.compile(File.pathSeparator, Pattern.LITERAL)
                .splitAsStream(classpath)
                .filter(entry -> !entry.isEmpty())
                .map(entry -> Path.of(entry).toAbsolutePath())
                .toList();
        for (Path jar : jars) {
            if (!Files.isRegularFile(jar)) {
                throw Failure.usage("--classpath takes jar files, and " + jar + " is not one");
            }
        }
        return jars;
    }
}
