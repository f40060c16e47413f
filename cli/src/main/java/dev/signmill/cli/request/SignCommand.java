package dev.signmill.cli.request;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.terminal.Output;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.SignRequest;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "sign", description = "Signs one digest, text or file, and prints the signature in hex.")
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

    @Option(names = "--low-r", order = 21, description = "Grind for a low R, as Bitcoin Core does.")
    private boolean lowR;

    @Override
    protected boolean run() {
        SignRequest request = Request.sign(options.key(key), options.payload())
                .withScheme(options.scheme)
                .withLowR(lowR);
        if (options.format != null) {
            request = request.withFormat(options.format);
        }
        if (options.merkleRoot != null) {
            request = request.withMerkleRoot(Arguments.bytes(options.merkleRoot, "--merkle-root"));
        }
        if (aux != null) {
            request = request.withAux(Arguments.bytes(aux, "--aux"));
        }
        Result.Signed signed = (Result.Signed) options.answer(request, store.openReadOnly());
        if (!options.json) {
            Output.line(HexFormat.of().formatHex(signed.signature()));
        }
        return true;
    }
}
