package dev.signmill.cli.request;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.PublicValues;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.Verdict;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.VerifyRequest;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "verify", description = "Verifies one signature, and exits with 1 if it is invalid.")
public final class VerifyCommand extends StoreCommand {
    @Option(
            names = "--signature",
            required = true,
            paramLabel = "SIG",
            order = 1,
            description = "The signature: hex, base64 or a file.")
    private String signature = "";

    @Option(
            names = "--public-key",
            paramLabel = "KEY",
            order = 2,
            description =
                    "In hex: 33, 65 or 64 bytes, 32 for Schnorr, or SPKI DER. Or a file, such as a PEM. Needs no store.")
    private @Nullable String publicKey;

    @Option(
            names = "--address",
            paramLabel = "ADDRESS",
            order = 2,
            description = "The signer's Ethereum, TRON or Bitcoin address, in place of --public-key.")
    private @Nullable String address;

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
        if (Stream.of(key, publicKey, address).filter(Objects::nonNull).count() != 1
                || (key == null && options.hasPath())) {
            throw Failure.usage("give either --public-key, --address, or --key with an optional --path");
        }
        byte[] bytes = PublicValues.signature(signature);
        if (key != null) {
            return Request.verify(options.key(key), options.payload(), bytes);
        }
        return address != null
                ? Request.verify(PublicValues.address(address), options.payload(), bytes)
                : Request.verify(PublicValues.publicKey(Objects.requireNonNull(publicKey)), options.payload(), bytes);
    }
}
