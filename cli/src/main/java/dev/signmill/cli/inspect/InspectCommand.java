package dev.signmill.cli.inspect;

import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.BareInput;
import dev.signmill.cli.input.NetworkName;
import dev.signmill.cli.terminal.EffectWords;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Wire;
import dev.signmill.pipeline.internal.decode.WireId;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "inspect",
        description = {
            "Says what each request or transaction would do: who gets what, and the most it can cost.",
            "It needs no store, and signs nothing."
        })
public final class InspectCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "Requests as JSON Lines, a signed or raw transaction in hex, " + BareInput.FORMS
                    + ". Default: standard input.")
    private Path file = Path.of("-");

    @Option(
            names = "--network",
            paramLabel = "NET",
            converter = NetworkName.OfAddresses.class,
            order = 1,
            description = "For Bitcoin's addresses: ${COMPLETION-CANDIDATES}. Default: main.")
    private BitcoinAddress.Network network = BitcoinAddress.Network.MAIN;

    @Option(names = "--json", order = 2, description = "Print a line of JSON with the effects of each.")
    private boolean json;

    @Override
    public Integer call() {
        Report report = new Report(new EffectWords(network), json);
        try (InputStream in = Arguments.open(file)) {
            byte[] buffer = new byte[BareInput.MAX_BYTES + 1];
            byte[] head = Arrays.copyOf(buffer, in.readNBytes(buffer, 0, buffer.length));
            Optional<Signable> bare = BareInput.detect(head);
            if (bare.isPresent()) {
                List<Effect> effects = bare.get().effects();
                requireNoRequestInside(head);
                report.bare(effects);
            } else {
                requireLines(head);
                Wire.decodeLines(new SequenceInputStream(new ByteArrayInputStream(head), in))
                        .doOnNext(request -> inspect(request, report))
                        .blockLast();
            }
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        } finally {
            Output.flush();
        }
        return report.hasRefusals() ? Failure.REFUSED : 0;
    }

    private static void inspect(Request request, Report report) {
        WireId id = (WireId) Objects.requireNonNull(request.id());
        try {
            report.request(id, request.effects());
        } catch (IllegalArgumentException refusal) {
            report.refusal(id, String.valueOf(refusal.getMessage()));
        }
    }

    /** One complaint, in place of one for each line of a file that holds no JSON Lines. */
    private static void requireLines(byte[] head) {
        // Dropping zeros and marks leaves the ASCII of every encoding that the wire has.
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.indexOf('{') < 0 && !text.isBlank()) {
            throw Failure.refused("the input is neither requests as JSON Lines, nor " + BareInput.FORMS);
        }
        String start = text.substring(0, Math.min(text.length(), 64)).replaceAll("[^\\x01-\\x7f]", "");
        if (start.matches("(?s)\\s*[{\\[][ \\t]*[\\r\\n].*")) {
            throw Failure.refused("the JSON is not " + BareInput.FORMS + "; put each request on one line of its own");
        }
    }

    /** A PSBT or a node's JSON has room for a line that {@code stream} would sign, though it was never shown. */
    private static void requireNoRequestInside(byte[] bare) {
        boolean hasRequest = Wire.decodeLines(new ByteArrayInputStream(bare))
                .any(InspectCommand::wouldSign)
                .blockOptional()
                .orElseThrow();
        if (hasRequest) {
            throw Failure.refused(
                    "the input is one transaction, but a line inside it is a request to sign; remove that line");
        }
    }

    private static boolean wouldSign(Request request) {
        try {
            return !request.effects().isEmpty();
        } catch (IllegalArgumentException refusal) {
            return false;
        }
    }
}
