package dev.signmill.cli;

import dev.signmill.cli.kafka.KafkaCommand;
import dev.signmill.cli.keys.KeyCommands;
import dev.signmill.cli.process.Release;
import dev.signmill.cli.request.SignCommand;
import dev.signmill.cli.request.VerifyCommand;
import dev.signmill.cli.script.RunCommand;
import dev.signmill.cli.store.InitCommand;
import dev.signmill.cli.store.StoreCommands;
import dev.signmill.cli.stream.StreamCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.cli.tryout.DemoCommand;
import dev.signmill.cli.tryout.InfoCommand;
import dev.signmill.keystore.StoreException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top command, and the one place where a failure becomes a message and an exit status. */
@Command(
        name = "signmill",
        description = "Signs and verifies secp256k1 signatures as a stream, with keys that rest encrypted.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        versionProvider = Main.Version.class)
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            InitCommand.class,
            KeyCommands.class,
            SignCommand.class,
            VerifyCommand.class,
            StreamCommand.class,
            StoreCommands.class,
            RunCommand.class,
            KafkaCommand.class,
            InfoCommand.class,
            CommandLine.HelpCommand.class);

    private Main() {}

    public static void main(String[] args) {
        VectorModule.load();
        int status;
        try {
            status = commands(args)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setErr(new PrintWriter(Terminal.ERR, true, StandardCharsets.UTF_8))
                    .setParameterExceptionHandler((e, arguments) -> reportUsage(e))
                    .setExecutionExceptionHandler((e, command, parsed) -> report(e))
                    .execute(args);
            Output.flush();
        } catch (RuntimeException | Error e) {
            status = report(e);
        }
        System.exit(status);
    }

    /** Only the command that is named, if one is: picocli takes a third of a second to inspect them all. */
    static CommandLine commands(String[] args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> args.length > 0
                        && !args[0].equals("help")
                        && type.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        CommandLine top = new CommandLine(new Main());
        (named.isEmpty() ? COMMANDS : named).forEach(top::addSubcommand);
        return top;
    }

    private static int reportUsage(ParameterException e) {
        CommandLine command = e.getCommandLine();
        if (e.getMessage() != null && e.getMessage().equals("Missing required subcommand")) {
            command.usage(command.getErr());
            return Failure.USAGE;
        }
        Terminal.complain(Failure.withoutSecrets(String.valueOf(e.getMessage())));
        UnmatchedArgumentException.printSuggestions(e, command.getErr());
        Terminal.say("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return Failure.USAGE;
    }

    private static int report(Throwable e) {
        Failure failure = e instanceof Failure known
                ? known
                : e instanceof OutOfMemoryError
                        ? Failure.refused("out of memory; give Java more, with JAVA_OPTS=-Xmx1g or so")
                        : Failure.refused(
                                e instanceof StoreException
                                                || e instanceof IllegalArgumentException
                                                || e instanceof UncheckedIOException
                                        ? String.valueOf(e.getMessage())
                                        : "unexpected failure: " + e);
        if (!failure.text.isEmpty()) {
            Terminal.complain(failure.text);
        }
        return failure.status;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"signmill " + Release.version()};
        }
    }
}
