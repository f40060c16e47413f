package dev.signmill.cli.request;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.Verdict;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.VerifyRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "verify", description = "Verifies one signature, and exits with 1 if it is invalid.")
public final class VerifyCommand extends StoreCommand {
    @Option(names = "--signature", required = true, paramLabel = "HEX", order = 1, description = "The signature.")
    private String signature = "";

    @Option(
            names = "--public-key",
            paramLabel = "HEX",
            order = 2,
            description = "33, 65 or 64 bytes, or 32 for Schnorr. Needs no store.")
    private @Nullable String publicKey;

    @Option(names = "--key", paramLabel = "NAME", order = 3, description = "A stored key, in place of --public-key.")
    private @Nullable String key;

    @Mixin
    private final RequestOptions options = new RequestOptions();

    @Option(names = "--allow-high-s", order = 20, description = "Accept a high S, as OpenSSL and cloud KMSs produce.")
    private boolean allowHighS;

    @Override
    protected boolean run() {
        VerifyRequest request = request().withAllowHighS(allowHighS);
        if (options.scheme != null) {
            request = request.withScheme(options.scheme);
        }
        if (options.format != null) {
            request = request.withFormat(options.format);
        }
        if (options.merkleRoot != null) {
            request = request.withMerkleRoot(Arguments.bytes(options.merkleRoot, "--merkle-root"));
        }
        Result.Verified verified = (Result.Verified) options.answer(request, key == null ? null : store.openReadOnly());
        if (!options.json) {
            Output.line(verified.isValid() ? "valid" : "invalid");
        }
        if (verified.verdict() == Verdict.HIGH_S) {
            Terminal.complain("the signature fits, but has a high S; --allow-high-s accepts that");
        }
        return verified.isValid();
    }

    private VerifyRequest request() {
        byte[] bytes = Arguments.bytes(signature, "--signature");
        if (key != null && publicKey == null) {
            return Request.verify(options.key(key), options.payload(), bytes);
        }
        if (key == null && publicKey != null && !options.hasPath()) {
            return Request.verify(Arguments.bytes(publicKey, "--public-key"), options.payload(), bytes);
        }
        throw Failure.usage("give either --public-key, or --key with an optional --path");
    }
}
