package dev.signmill.cli;

import dev.signmill.cli.audit.AuditCommands;
import dev.signmill.cli.inspect.InspectCommand;
import dev.signmill.cli.kafka.KafkaCommand;
import dev.signmill.cli.keys.KeyCommands;
import dev.signmill.cli.options.FileCommand;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.policy.ApproveCommand;
import dev.signmill.cli.policy.PolicyCommands;
import dev.signmill.cli.process.ClassCache;
import dev.signmill.cli.process.Release;
import dev.signmill.cli.request.RecoverCommand;
import dev.signmill.cli.request.SignCommand;
import dev.signmill.cli.request.VerifyCommand;
import dev.signmill.cli.script.RunCommand;
import dev.signmill.cli.serve.ServeCommand;
import dev.signmill.cli.serve.TokenCommand;
import dev.signmill.cli.store.InitCommand;
import dev.signmill.cli.store.StoreCommands;
import dev.signmill.cli.stream.StreamCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.cli.tryout.DemoCommand;
import dev.signmill.cli.tryout.InfoCommand;
import dev.signmill.keystore.StoreException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.RunLast;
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
            InspectCommand.class,
            SignCommand.class,
            VerifyCommand.class,
            RecoverCommand.class,
            StreamCommand.class,
            StoreCommands.class,
            PolicyCommands.class,
            ApproveCommand.class,
            AuditCommands.class,
            RunCommand.class,
            ServeCommand.class,
            TokenCommand.class,
            KafkaCommand.class,
            InfoCommand.class,
            HelpCommand.class);

    private static final List<String> ASKING_ONLY = List.of("--help", "-h", "--version", "-V");

    private Main() {}

    public static void main(String[] args) throws IOException {
        int status = Boolean.getBoolean("signmill.rehearsal") ? Rehearsal.play(Main::execute) : execute(args);
        ClassCache.orderIfMissing();
        System.exit(status);
    }

    /** Returns the exit status. */
    private static int execute(String[] args) {
        try {
            int status = commandsFor(args)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setErr(new PrintWriter(Terminal.ERR, true, StandardCharsets.UTF_8))
                    .setParameterExceptionHandler((e, arguments) -> reportUsage(e))
                    .setExecutionExceptionHandler((e, command, parsed) -> report(e))
                    .setExecutionStrategy(Main::run)
                    .execute(args);
            Output.flush();
            return status;
        } catch (RuntimeException | Error e) {
            return report(e);
        }
    }

    /** The engine looks for the vector module once, so nothing before this may touch it. */
    private static int run(ParseResult parsed) {
        Integer helped = CommandLine.executeHelpRequest(parsed);
        if (helped != null) {
            return helped;
        }
        List<CommandLine> path = parsed.asCommandLineList();
        Object command = path.get(path.size() - 1).getCommand();
        if (command instanceof StoreCommand job
                ? job.gainsFromLanes()
                : !(command instanceof InspectCommand || command instanceof FileCommand)) {
            VectorModule.load();
        }
        return new RunLast().execute(parsed);
    }

    /** Only as much as the arguments need: picocli takes a third of a second to inspect every command. */
    private static CommandLine commandsFor(String[] args) {
        // These would load java.sql and java.time, for types that no option has.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        if (args.length == 0 || (args.length == 1 && ASKING_ONLY.contains(args[0]))) {
            return tableOfContents();
        }
        for (Class<?> type : COMMANDS) {
            if (type != HelpCommand.class
                    && type.getAnnotation(Command.class).name().equals(args[0])) {
                return new CommandLine(new Main()).addSubcommand(type);
            }
        }
        return allCommands();
    }

    /** The commands' names and descriptions, with nothing behind them. */
    private static CommandLine tableOfContents() {
        CommandLine top = new CommandLine(new Main());
        for (Class<?> type : COMMANDS) {
            Command command = type.getAnnotation(Command.class);
            CommandSpec entry = CommandSpec.create();
            entry.usageMessage().header(command.header()).description(command.description());
            top.addSubcommand(command.name(), entry);
        }
        return top;
    }

    static CommandLine allCommands() {
        CommandLine top = new CommandLine(new Main());
        COMMANDS.forEach(top::addSubcommand);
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
