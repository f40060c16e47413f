package dev.signmill.cli.policy;

import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.EffectWords;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.pipeline.internal.authorize.Proposals;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.policy.internal.approvals.Approval;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.reading.Sources;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.rules.Rulebook;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "approve",
        description = {
            "Shows what requests would do, asks, and prints them with your approval added.",
            "It needs only your own key, and none of the signer's."
        })
public final class ApproveCommand extends StoreCommand {
    private static final int MAX_BYTES = 32 << 20;

    @Parameters(
            paramLabel = "REQUESTS",
            arity = "0..1",
            description = "JSON Lines, up to 32 MiB. Default: standard input.")
    private Path file = Path.of("-");

    @Option(
            names = "--key",
            required = true,
            paramLabel = "NAME",
            order = 1,
            description = "Your stored key, whose address the policy lists.")
    private String key = "";

    @Option(
            names = "--path",
            paramLabel = "PATH",
            order = 2,
            description = "The child of an HD key, such as m/44'/60'/0'/0/0.")
    private @Nullable String path;

    @Option(
            names = "--policy",
            required = true,
            paramLabel = "F",
            order = 3,
            description = "For its approvers, and its assets' names and decimals.")
    private Path policy = Path.of("");

    @Option(
            names = "--for",
            paramLabel = "TIME",
            order = 4,
            description = "How long the approval holds, such as 30m. Default: 1h.")
    private String lifetime = "1h";

    @Option(names = "--yes", order = 5, description = "Do not ask.")
    private boolean yes;

    @Override
    public boolean gainsFromLanes() {
        return false;
    }

    @Override
    protected boolean run() {
        Duration valid = Arguments.span(lifetime, "--for");
        KeyRef approver = path == null ? KeyRef.of(key) : KeyRef.of(key, path);
        Rulebook book = RulebookReader.read(policy, new Sources());
        try {
            List<RequestLine> lines = RequestLine.allOf(SmallFile.read(file, MAX_BYTES, "; approve fewer at a time"));
            long count = lines.stream().filter(line -> show(line, book)).count();
            if (count == 0) {
                throw Failure.refused("there is no request to sign in the input, so nothing to approve");
            }
            if (!yes
                    && !agrees("Approve " + (count == 1 ? "this request" : "these " + count + " requests") + " for "
                            + lifetime + "? [y/N] ")) {
                throw Failure.refused("nothing was approved");
            }
            try (KeyLease lease = store.openReadOnly().lease(approver)) {
                warnIfUnlisted(EthereumAddress.of(lease.publicKey()), book);
                Instant expires = Instant.now().plus(valid).plusMillis(999).truncatedTo(ChronoUnit.SECONDS);
                List<String> approved = new ArrayList<>();
                for (RequestLine line : lines) {
                    approved.add(approve(line, lease.key(Scheme.ECDSA), expires));
                }
                approved.forEach(Output::line);
            }
            return true;
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        }
    }

    /** On standard error. False if it signs nothing; a bad one stops them all. */
    private static boolean show(RequestLine line, Rulebook book) {
        String start = "Line " + line.id().line() + (line.id().json().isEmpty() ? "" : ", id " + line.id());
        try {
            List<Effect> effects = line.request().effects();
            Ask ask = Asks.of(line.request());
            if (ask == null) {
                return false;
            }
            KeyRef signer = Proposals.keyOf(ask);
            Terminal.say(start + ": the key " + KeyNames.quoted(signer.name())
                    + (signer.path().length() == 0 ? "" : " at " + Proposal.asWritten(signer.path())) + " signs the "
                    + Proposals.subject(ask));
            effects.forEach(effect -> Terminal.say("  " + words(effect, book)));
            if (!effects.stream()
                    .allMatch(effect -> effect instanceof Effect.Transfer || effect instanceof Effect.Fee)) {
                // The effects leave out a call's arguments, and a message's text or fields.
                Terminal.say("  In full: " + line.text());
            }
            return true;
        } catch (IllegalArgumentException bad) {
            throw Failure.refused(start + ": " + bad.getMessage() + "; nothing was approved");
        }
    }

    /** Only the policy knows a token's decimals, and Bitcoin's network. */
    private static String words(Effect effect, Rulebook book) {
        if (effect instanceof Effect.Transfer transfer) {
            NamedAsset asset = book.named(transfer.asset());
            String sentence = new EffectWords(asset.network()).of(effect);
            return book.assets().contains(asset) ? sentence + " (" + asset.words(transfer.amount()) + ")" : sentence;
        }
        return new EffectWords(BitcoinAddress.Network.MAIN).of(effect);
    }

    private static boolean agrees(String question) {
        byte[] answer = Terminal.ask(question, false)
                .orElseThrow(
                        () -> Failure.usage("there is no terminal to ask on; read the effects above, and give --yes"));
        return new String(answer, StandardCharsets.UTF_8).strip().matches("(?i)y|yes");
    }

    private static void warnIfUnlisted(EthereumAddress address, Rulebook book) {
        if (book.rules().all().stream()
                .map(Rule::approvals)
                .noneMatch(quorum -> quorum != null && quorum.approvers().containsKey(address))) {
            Terminal.complain(
                    "warning: no rule of this policy counts approvals by " + address + "; check --key and --path");
        }
    }

    /** It takes the place of this approver's earlier one. */
    private static String approve(RequestLine line, SigningKey own, Instant expires) throws IOException {
        Ask ask = Asks.of(line.request());
        if (ask == null) {
            return line.text();
        }
        KeyRef signer = Proposals.keyOf(ask);
        String subject = Proposals.subject(ask);
        Optional<EthereumAddress> self = Optional.of(EthereumAddress.of(own.publicKey()));
        List<String> approvals = new ArrayList<>(ask.approvals());
        approvals.removeIf(text -> Approval.parse(text)
                .flatMap(earlier -> earlier.signer(signer, subject))
                .equals(self));
        if (approvals.size() == Approval.MAX_PER_REQUEST) {
            throw Failure.refused(
                    "line " + line.id().line() + " has as many approvals as a request can; drop the expired ones");
        }
        approvals.add(new Approval(expires, Ecdsa.sign(own, Approval.digest(signer, subject, expires))).toString());
        return line.withApprovals(approvals);
    }
}
