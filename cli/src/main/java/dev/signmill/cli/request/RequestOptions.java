package dev.signmill.cli.request;

import dev.signmill.chains.Signable;
import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.BareInput;
import dev.signmill.cli.input.SecretInput;
import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pinning;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.SignatureFormat;
import dev.signmill.pipeline.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code sign}, {@code verify} and {@code recover} share: the wire format's fields as options, and running one request. */
final class RequestOptions {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "Typed data or, to sign, a PSBT, an unsigned Ethereum or TRON transaction in JSON or hex,"
                    + " or an EIP-7702 authorization; - is standard input.")
    private @Nullable Path bare;

    @Option(
            names = "--path",
            paramLabel = "P",
            order = 10,
            description = "For an HD key: the child's path, such as m/44h/60h/0h/0/0.")
    private @Nullable String path;

    @Option(names = "--digest", paramLabel = "HEX", order = 11, description = "32 bytes, taken as they are.")
    private @Nullable String digest;

    @Option(names = "--message", paramLabel = "HEX", order = 12, description = "A message, in hex.")
    private @Nullable String message;

    @Option(names = "--text", paramLabel = "TEXT", order = 13, description = "A message, as UTF-8 text.")
    private @Nullable String text;

    @Option(names = "--file", paramLabel = "F", order = 14, description = "A message, in a file; - is standard input.")
    private @Nullable Path file;

    @Option(
            names = "--hash",
            paramLabel = "HASH",
            order = 15,
            description = "How to hash the message: ${COMPLETION-CANDIDATES}. ECDSA needs one.")
    private @Nullable Hash hash;

    @Option(
            names = "--scheme",
            paramLabel = "SCHEME",
            order = 16,
            description = "${COMPLETION-CANDIDATES}. Default: ecdsa.")
    @Nullable
    Scheme scheme;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            order = 17,
            description =
                    "Of an ECDSA signature: ${COMPLETION-CANDIDATES}. Default: compact, or ethereum for typed data and authorizations.")
    @Nullable
    SignatureFormat format;

    @Option(
            names = "--merkle-root",
            paramLabel = "HEX",
            order = 18,
            description = "For taproot: the root of the script tree.")
    @Nullable
    String merkleRoot;

    @Option(names = "--json", order = 80, description = "Print the result in the wire format.")
    boolean json;

    KeyRef key(String name) {
        return path == null ? KeyRef.of(name) : KeyRef.of(name, path);
    }

    /** As the wire has it. */
    String text(byte[] signature) {
        return format == SignatureFormat.BITCOIN
                ? Base64.getEncoder().encodeToString(signature)
                : HexFormat.of().formatHex(signature);
    }

    boolean hasPath() {
        return path != null;
    }

    /** What FILE holds, if one is given. It is read anew at each call. */
    @Nullable
    Signable content() {
        if (Stream.of(bare, digest, message, text, file)
                        .filter(Objects::nonNull)
                        .count()
                != 1) {
            throw Failure.usage("give exactly one of --digest, --message, --text, --file and a transaction's FILE");
        }
        if (bare != null && hash != null) {
            throw Failure.usage("a transaction brings its own hash; leave --hash out, or give a message to --file");
        }
        return bare == null ? null : BareInput.toSign(bare);
    }

    Payload payload() {
        Signable content = content();
        if (content != null) {
            return Payload.of(content);
        }
        if (digest != null) {
            if (hash != null) {
                throw Failure.usage("--digest is taken as it is, so it takes no --hash");
            }
            return Payload.digest(Arguments.bytes(digest, "--digest"));
        }
        if (hash == null && (scheme == null || scheme == Scheme.ECDSA)) {
            throw Failure.usage(
                    "ECDSA never guesses the hash; give --hash sha256, sha256d, keccak256, eip191 or bitcoin"
                            + (file == null ? "" : ", or name a transaction's file without --file"));
        }
        if (text != null) {
            String typed = SecretInput.decodedText(text, "--text");
            return hash == null ? Payload.text(typed) : Payload.text(typed, hash);
        }
        if (message != null) {
            return hash == null
                    ? Payload.message(Arguments.bytes(message, "--message"))
                    : Payload.message(Arguments.bytes(message, "--message"), hash);
        }
        Path source = Objects.requireNonNull(file);
        if (hash == null) {
            return Payload.message(SmallFile.head(source, Wire.MAX_BYTES + 1));
        }
        try (InputStream in = Arguments.open(source)) {
            return Payload.message(in, hash);
        } catch (IOException e) {
            throw Failure.io("read", source, e);
        }
    }

    /** On the scalar path: the lanes would take a second to warm up. A failed result ends the command. */
    Result answer(Request request, @Nullable KeyStore store) {
        return answer(
                request, store == null ? Pipeline.builder() : Pipeline.builder().store(store));
    }

    Result answer(Request request, PipelineBuilder settings) {
        settings.workers(1).pinning(Pinning.OFF).engine(Engine.scalar().withVerifyAfterSign());
        try (Pipeline pipeline = settings.build()) {
            Result result = Objects.requireNonNull(pipeline.submit(request).block());
            if (json) {
                Output.line(Wire.encode(result));
            }
            if (result instanceof Result.Failed failed) {
                // The policy's three are told apart by their names.
                boolean byPolicy = failed.code().compareTo(ErrorCode.DENIED) >= 0;
                throw Failure.refused((byPolicy ? failed.code() + ": " : "") + failed.message());
            }
            return result;
        }
    }
}
