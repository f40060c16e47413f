package dev.signmill.cli.request;

import dev.signmill.chains.Signable;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.ethereum.Authorization;
import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.options.GuardOptions;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.SignRequest;
import dev.signmill.pipeline.SignatureFormat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sign",
        description =
                "Signs one transaction, digest or message, and prints the signed transaction, the PSBT or the signature.")
public final class SignCommand extends StoreCommand {
    @Option(
            names = "--key",
            required = true,
            paramLabel = "NAME",
            order = 1,
            description = "The stored key to sign with.")
    private String key = "";

    @Mixin
    private final RequestOptions options = new RequestOptions();

    @Option(
            names = "--aux",
            paramLabel = "HEX",
            order = 20,
            description = "32 bytes: BIP-340's auxiliary randomness, or RFC 6979's extra data.")
    private @Nullable String aux;

    @Option(
            names = "--approval",
            paramLabel = "TEXT",
            order = 23,
            description = "One of a request's approvals, as 'signmill approve' adds them. Repeat it for each.")
    private List<String> approvals = new ArrayList<>();

    @Option(names = "--low-r", order = 21, description = "Grind for a low R, as Bitcoin Core does.")
    private boolean lowR;

    @Option(
            names = "--finalize",
            order = 22,
            description = "For a PSBT's last signer: print the transaction, ready to broadcast.")
    private boolean finalizing;

    @Mixin
    private final GuardOptions guard = new GuardOptions();

    @Override
    protected GuardOptions guard() {
        return guard;
    }

    @Override
    protected boolean run() {
        Signable content = options.content();
        SignRequest request =
                Request.sign(options.key(key), payload(content)).withLowR(lowR).withApprovals(approvals);
        if (options.scheme != null) {
            request = request.withScheme(options.scheme);
        }
        if (content instanceof Authorization && !options.json) {
            // It is of no use without its parity, which only this format and the JSON have.
            request = request.withFormat(SignatureFormat.ETHEREUM);
        }
        if (options.format != null) {
            request = request.withFormat(options.format);
        }
        if (options.merkleRoot != null) {
            request = request.withMerkleRoot(Arguments.bytes(options.merkleRoot, "--merkle-root"));
        }
        if (aux != null) {
            request = request.withAux(Arguments.bytes(aux, "--aux"));
        }
        PipelineBuilder settings = guard.applyTo(Pipeline.builder());
        Result.Signed signed = (Result.Signed) options.answer(request, settings.store(store.openReadOnly()));
        if (!options.json) {
            Output.line(signed.signedTransaction().or(signed::psbt).orElseGet(() -> options.text(signed.signature())));
        }
        if (finalizing && !signed.isComplete()) {
            Terminal.complain("the PSBT is signed, but cannot be finalized yet; pass it to its other signers");
            return false;
        }
        return true;
    }

    private Payload payload(@Nullable Signable content) {
        if (finalizing) {
            if (content instanceof Psbt psbt) {
                return Payload.of(psbt.finalizing());
            }
            throw Failure.usage("--finalize is for a PSBT; leave it out");
        }
        return content == null ? options.payload() : Payload.of(content);
    }
}
