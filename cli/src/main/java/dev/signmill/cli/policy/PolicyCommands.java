package dev.signmill.cli.policy;

import dev.signmill.cli.options.FileCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.internal.reading.Holes;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.reading.Sources;
import dev.signmill.policy.internal.rules.Rulebook;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "policy",
        description = "Writes, checks and tries out the rules and limits for signing, and freezes it.",
        subcommands = {
            PolicyCommands.Init.class,
            PolicyCommands.Check.class,
            ExplainCommand.class,
            StatusCommand.class,
            PolicyCommands.Freeze.class,
            PolicyCommands.Thaw.class
        })
public final class PolicyCommands {
    @Command(name = "init", description = "Writes a commented policy to start from.")
    static final class Init extends FileCommand {
        @Parameters(paramLabel = "FILE", arity = "0..1", description = "A new file. Default: standard output.")
        private Path file = Path.of("-");

        @Override
        protected void run() throws IOException {
            byte[] start;
            try (InputStream in = Objects.requireNonNull(Init.class.getResourceAsStream("start.yaml"))) {
                start = in.readAllBytes();
            }
            if (file.toString().equals("-")) {
                Output.writeNow(out -> out.write(start));
                return;
            }
            try {
                Files.write(file, start, StandardOpenOption.CREATE_NEW);
            } catch (IOException e) {
                throw Failure.io("write", file, e);
            }
            Terminal.say("Wrote " + file + ". Edit it, and then run 'signmill policy check' on it.");
        }
    }

    @Command(name = "check", description = "Reads a policy as a signer would, and warns of holes.")
    static final class Check extends FileCommand {
        @Parameters(paramLabel = "FILE", description = "The policy.")
        private Path file = Path.of("");

        @Option(names = "--strict", description = "Exit with 1 for a warning too.")
        private boolean strict;

        @Override
        protected void run() {
            Rulebook book = RulebookReader.read(file, new Sources());
            List<String> holes = Holes.of(book);
            holes.forEach(hole -> Terminal.complain("warning: " + hole));
            Output.line(Terminal.printable(
                    file + " is valid: " + count(book.rules().all().size(), "rule") + ", "
                            + count(book.limits().size(), "limit") + "; its hash is " + book.hash()));
            if (strict && !holes.isEmpty()) {
                Output.flush();
                throw Failure.refused("");
            }
        }

        private static String count(int number, String thing) {
            return number + " " + thing + (number == 1 ? "" : "s");
        }
    }

    @Command(name = "freeze", description = "Stops all signing through an audit log, at once and until it is thawed.")
    static final class Freeze extends FileCommand {
        @Mixin
        private final Places places = new Places();

        @Override
        protected void run() throws IOException {
            AuditLog.at(places.audit()).freeze();
            Terminal.say("Signing through " + places.audit() + " is frozen.");
        }
    }

    @Command(name = "thaw", description = "Lets signing go on after a freeze.")
    static final class Thaw extends FileCommand {
        @Mixin
        private final Places places = new Places();

        @Override
        protected void run() throws IOException {
            AuditLog.at(places.audit()).thaw();
            Terminal.say("Signing through " + places.audit() + " goes on.");
        }
    }
}
