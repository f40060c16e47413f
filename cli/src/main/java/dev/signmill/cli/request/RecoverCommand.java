package dev.signmill.cli.request;

import dev.signmill.cli.input.PublicValues;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.RecoverRequest;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "recover",
        description = {
            "Prints the public key that made an ECDSA signature. Needs no store.",
            "A wrong message gives another key, not an error: to check a signer, use verify."
        })
public final class RecoverCommand extends StoreCommand {
    @Option(
            names = "--signature",
            required = true,
            paramLabel = "SIG",
            order = 1,
            description = "The signature: hex, base64 or a file.")
    private String signature = "";

    @Option(
            names = "--recovery-id",
            paramLabel = "N",
            order = 2,
            description = "0 to 3. The formats ethereum and bitcoin have their own.")
    private @Nullable Integer recoveryId;

    @Mixin
    private final RequestOptions options = new RequestOptions();

    @Override
    public boolean gainsFromLanes() {
        return false;
    }

    @Override
    protected boolean run() {
        if (options.hasPath()
                || options.merkleRoot != null
                || (options.scheme != null && options.scheme != Scheme.ECDSA)) {
            throw Failure.usage(
                    "recover is for ECDSA and uses no stored key; leave --scheme, --path and --merkle-root out");
        }
        RecoverRequest request = Request.recover(options.payload(), PublicValues.signature(signature));
        if (options.format != null) {
            request = request.withFormat(options.format);
        }
        if (recoveryId != null) {
            request = request.withRecoveryId(recoveryId);
        }
        Result.Recovered recovered = (Result.Recovered) options.answer(request, Pipeline.builder());
        if (!options.json) {
            Output.line(recovered.publicKey().toHex());
        }
        return true;
    }
}
