package dev.signmill.cli.policy;

import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Wire;
import dev.signmill.pipeline.internal.authorize.Proposals;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.decode.WireId;
import dev.signmill.pipeline.internal.interpret.LonePlan;
import dev.signmill.policy.internal.gate.DryRun;
import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.judging.Ruling;
import dev.signmill.policy.internal.ledger.Charge;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.reading.Sources;
import dev.signmill.policy.internal.records.JsonText;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.rules.Rulebook;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explain",
        description = {
            "Shows what a policy would decide for each request, and why. It signs and charges nothing.",
            "It opens the store only for what needs a key: a PSBT's change, and telling a replacement."
        })
final class ExplainCommand extends StoreCommand {
    @Parameters(index = "0", paramLabel = "FILE", description = "The policy.")
    private Path policy = Path.of("");

    @Parameters(
            index = "1",
            paramLabel = "REQUESTS",
            arity = "0..1",
            description = "JSON Lines. Default: standard input.")
    private Path file = Path.of("-");

    @Option(
            names = "--caller",
            paramLabel = "NAME",
            order = 1,
            description = "Whom the requests are from. Default: local.")
    private String caller = "local";

    @Option(
            names = "--audit",
            paramLabel = "DIR",
            order = 2,
            description = "Start from this log's charges. Default: from none.")
    private @Nullable Path audit;

    @Option(names = "--json", order = 3, description = "Print a line of JSON for each.")
    private boolean json;

    private @Nullable KeyStore keys;
    private boolean keysTried;
    private boolean allSigned = true;

    @Override
    public boolean gainsFromLanes() {
        return false;
    }

    @Override
    protected boolean run() {
        Rulebook book = RulebookReader.read(policy, new Sources());
        DryRun dry;
        try {
            dry = new DryRun(book, audit == null ? null : AuditFolder.open(audit), 1);
        } catch (IOException e) {
            throw Failure.refused(String.valueOf(AuditFolder.explained(e).getMessage()));
        }
        try (InputStream in = Arguments.open(file)) {
            Wire.decodeLines(in)
                    .doOnNext(request -> explain(request, book, dry))
                    .blockLast();
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        } finally {
            Output.flush();
        }
        return allSigned;
    }

    private void explain(Request request, Rulebook book, DryRun dry) {
        WireId id = (WireId) Objects.requireNonNull(request.id());
        Proposal proposal;
        try {
            var unused = request.effects();
            Ask ask = Asks.of(request);
            proposal = ask == null ? null : proposal(ask, book);
        } catch (IllegalArgumentException | Refusal bad) {
            refused(id, ErrorCode.BAD_REQUEST.toString(), String.valueOf(bad.getMessage()));
            return;
        } catch (StoreException e) {
            ErrorCode code = switch (e.reason()) {
                case KEY_DISABLED -> ErrorCode.KEY_DISABLED;
                case NOT_PERMITTED -> ErrorCode.NOT_PERMITTED;
                default -> ErrorCode.INTERNAL;
            };
            refused(id, code.toString(), String.valueOf(e.getMessage()));
            return;
        }
        if (proposal == null) {
            print(id, "allowed", "it signs nothing, and needs no permission", List.of());
            return;
        }
        List<Charge> charges = new ArrayList<>();
        Ruling ruling = dry.decide(proposal, charges);
        Denial denial = ruling.denial();
        if (denial != null) {
            refused(id, denial.code().toString(), denial.text());
            return;
        }
        String rules = ruling.rules().stream().map(KeyNames::quoted).collect(Collectors.joining(" and "));
        String approvers = ruling.approvers().isEmpty() ? "" : ", approved by " + String.join(", ", ruling.approvers());
        print(
                id,
                "allowed",
                "by the " + (ruling.rules().size() == 1 ? "rule " : "rules ") + rules + approvers,
                charges);
    }

    private @Nullable Proposal proposal(Ask ask, Rulebook book) {
        String from = KeyNames.normalized(caller);
        KeyRef key = Proposals.keyOf(ask);
        Payload chain = ask.chain();
        KeyStore open = chain != null && book.rules().gives(from, key.name()) ? keys() : null;
        if (chain != null && open != null && open.find(key.name()).isPresent()) {
            return Proposals.planned(from, ask, LonePlan.of(Proposals.inWallets(chain, book, key), key, open));
        }
        return Proposals.withoutKey(from, ask);
    }

    private @Nullable KeyStore keys() {
        if (!keysTried) {
            keysTried = true;
            try {
                keys = store.openReadOnly();
            } catch (Failure e) {
                Terminal.say("Without the store, a PSBT's change counts as paid, and a replacement in full (" + e.text
                        + ").");
            }
        }
        return keys;
    }

    private void refused(WireId id, String code, String why) {
        allSigned = false;
        print(id, code, why, List.of());
    }

    private void print(WireId id, String decision, String why, List<Charge> charges) {
        String reason = why + charges.stream().map(ExplainCommand::words).collect(Collectors.joining());
        if (json) {
            JsonText text = new JsonText(256).raw("{");
            if (!id.json().isEmpty()) {
                text.name("id").foreign(id.json());
            }
            Output.line(text.name("line")
                    .number(id.line())
                    .plain("decision", decision)
                    .text("reason", reason)
                    .raw("}")
                    .toString());
        } else {
            Output.line(Terminal.printable(
                    "Line " + id.line() + (id.json().isEmpty() ? "" : ", id " + id) + ": " + decision + ": " + reason));
        }
    }

    private static String words(Charge charge) {
        Limit limit = charge.limit();
        return "; it takes " + limit.number(charge.added()) + " " + limit.unit() + " of "
                + KeyNames.quoted(limit.name()) + ", leaving " + limit.number(charge.left());
    }
}
