package dev.signmill.cli.policy;

import dev.signmill.cli.options.FileCommand;
import dev.signmill.cli.options.GuardOptions;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.policy.internal.gate.DryRun;
import dev.signmill.policy.internal.ledger.Charge;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.reading.Sources;
import dev.signmill.policy.internal.records.JsonText;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.rules.Rulebook;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Shows what is left of each limit, also while a signer runs.")
final class StatusCommand extends FileCommand {
    @Mixin
    private final Places places = new Places();

    @Option(names = "--share", paramLabel = "1/N", description = "As the Kafka worker that has this log was given.")
    private String share = "1/1";

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    protected void run() throws IOException {
        AuditFolder folder = AuditFolder.open(places.audit());
        Rulebook book = RulebookReader.read(places.policy(), new Sources());
        DryRun now = new DryRun(book, folder, GuardOptions.parseShare(share));
        now.clockWarning().ifPresent(Terminal::complain);
        if (json) {
            Output.line(toJson(now));
            return;
        }
        if (now.isFrozen()) {
            Output.line("Signing is frozen.");
        }
        if (book.limits().isEmpty()) {
            Output.line("The policy has no limits.");
        }
        for (Charge one : now.standing()) {
            Limit limit = one.limit();
            Output.line(Terminal.printable(limit.name() + ": " + limit.number(one.left()) + " of "
                    + limit.number(limit.amount()) + " " + limit.unit() + " left; " + limit.number(one.used())
                    + " used in the last " + limit.window()));
        }
    }

    private static String toJson(DryRun now) {
        JsonText text = new JsonText(256)
                .raw("{")
                .name("frozen")
                .raw(Boolean.toString(now.isFrozen()))
                .name("limits")
                .raw("[");
        for (Charge one : now.standing()) {
            Limit limit = one.limit();
            text.next().raw("{").text("limit", limit.name()).text("unit", limit.unit());
            text.plain("left", limit.number(one.left())).plain("used", limit.number(one.used()));
            text.plain("of", limit.number(limit.amount()))
                    .plain("per", limit.window())
                    .raw("}");
        }
        return text.raw("]}").toString();
    }
}
