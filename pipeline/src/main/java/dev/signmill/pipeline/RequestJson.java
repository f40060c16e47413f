package dev.signmill.pipeline;

import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.decode.Field;
import dev.signmill.pipeline.internal.decode.Fields;
import dev.signmill.pipeline.internal.decode.LineDecoder;
import dev.signmill.pipeline.internal.decode.WireId;
import dev.signmill.pipeline.internal.read.Lines;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What a line's fields mean: which go together, and the request that they make. */
final class RequestJson {
    private enum Op {
        SIGN,
        VERIFY,
        RECOVER
    }

    private static final List<Op> OPS = List.of(Op.values());
    private static final List<Scheme> SCHEMES = List.of(Scheme.values());
    private static final List<SignatureFormat> FORMATS = List.of(SignatureFormat.values());
    private static final List<Hash> HASHES = List.of(Hash.values());

    private static final String ONE_PAYLOAD = "give exactly one of digest, message and text, or one of "
            + "ethereumTransaction, typedData, authorization, psbt and tronTransaction";

    private final Fields fields;

    private RequestJson(Fields fields) {
        this.fields = fields;
    }

    static Request read(Lines lines, int index) {
        return read(
                LineDecoder.decode(
                        lines.bytes(),
                        lines.start(index),
                        lines.length(index),
                        lines.charset(),
                        lines.isTooLong(index)),
                lines.number(index));
    }

    /** A refused request, if they make none. */
    static Request read(Fields fields, long line) {
        Refusal problem = fields.problem();
        Request request;
        try {
            request = problem == null ? new RequestJson(fields).request() : RefusedRequest.of(problem, fields);
        } catch (Refusal refusal) {
            request = RefusedRequest.of(refusal, fields);
        }
        return request.withId(new WireId(fields.id(), line));
    }

    private Request request() {
        Op op = fields.choice(Field.OP, OPS);
        if (op == null) {
            throw Refusal.bad("op is missing; it is sign, verify or recover");
        }
        Request request = switch (op) {
            case SIGN -> sign();
            case VERIFY -> verify();
            case RECOVER -> recover();
        };
        Field leftOver = fields.leftOver();
        Refusal.require(leftOver != Field.FINALIZE, "finalize is for psbt only");
        if (leftOver != null) {
            throw Refusal.bad(leftOver + " does not belong in this " + request.op() + " request");
        }
        return request;
    }

    private Request sign() {
        KeyRef key = key();
        if (key == null) {
            throw Refusal.bad("key is missing; sign needs the name of a stored key");
        }
        SignRequest request = Request.sign(key, payload());
        request = with(request, fields.choice(Field.SCHEME, SCHEMES), SignRequest::withScheme);
        request = with(request, fields.choice(Field.FORMAT, FORMATS), SignRequest::withFormat);
        request = with(request, fields.bytes(Field.AUX), SignRequest::withAux);
        request = with(request, fields.bytes(Field.MERKLE_ROOT), SignRequest::withMerkleRoot);
        request = with(request, fields.strings(Field.APPROVALS), SignRequest::withApprovals);
        return with(request, fields.flag(Field.LOW_R), SignRequest::withLowR);
    }

    private Request verify() {
        KeyRef key = key();
        byte[] publicKey = fields.hexOrBase64(Field.PUBLIC_KEY);
        String address = fields.text(Field.ADDRESS);
        VerifyRequest request;
        if (address != null) {
            Refusal.require(key == null && publicKey == null, "address stands in for key or publicKey; give only one");
            request = new VerifyRequest(AddressCheck.parse(address), payload(), signature());
        } else if (key != null && publicKey == null) {
            request = Request.verify(key, payload(), signature());
        } else if (key == null && publicKey != null) {
            request = Request.verify(publicKey, payload(), signature());
        } else {
            throw Refusal.bad("verify needs an address, or else either key or publicKey, and not both");
        }
        request = with(request, fields.choice(Field.SCHEME, SCHEMES), VerifyRequest::withScheme);
        request = with(request, fields.choice(Field.FORMAT, FORMATS), VerifyRequest::withFormat);
        request = with(request, fields.bytes(Field.MERKLE_ROOT), VerifyRequest::withMerkleRoot);
        return with(request, fields.flag(Field.ALLOW_HIGH_S), VerifyRequest::withAllowHighS);
    }

    private Request recover() {
        Scheme scheme = fields.choice(Field.SCHEME, SCHEMES);
        Refusal.require(scheme == null || scheme == Scheme.ECDSA, "only an ECDSA signature can be recovered from");
        RecoverRequest request = Request.recover(payload(), signature());
        request = with(request, fields.choice(Field.FORMAT, FORMATS), RecoverRequest::withFormat);
        // Any longer number is out of range too, and is refused as that.
        return with(
                request,
                fields.text(Field.RECOVERY_ID),
                (copy, id) -> copy.withRecoveryId(id.length() == 1 ? Integer.parseInt(id) : -1));
    }

    private static <R, V> R with(R request, @Nullable V value, BiFunction<R, V, R> change) {
        return value == null ? request : change.apply(request, value);
    }

    private @Nullable KeyRef key() {
        String name = fields.text(Field.KEY);
        String path = name == null ? null : fields.text(Field.PATH);
        try {
            return name == null ? null : path == null ? KeyRef.of(name) : KeyRef.of(name, path);
        } catch (IllegalArgumentException badPath) {
            throw Refusal.bad(String.valueOf(badPath.getMessage()));
        }
    }

    private Payload payload() {
        byte[] digest = fields.bytes(Field.DIGEST);
        byte[] message = fields.bytes(Field.MESSAGE);
        String text = fields.text(Field.TEXT);
        Hash hash = fields.choice(Field.HASH, HASHES);
        Field chain = fields.chainPayload();
        if (chain != null) {
            Refusal.require(
                    digest == null && message == null && text == null && fields.hasOneChainPayload(), ONE_PAYLOAD);
            if (hash != null) {
                throw Refusal.bad(chain + " and hash contradict each other: it brings its own hash");
            }
            return Payload.of(ChainPayload.read(chain, fields));
        }
        if (digest != null && message == null && text == null) {
            Refusal.require(hash == null, "digest and hash contradict each other: a digest is signed as it is");
            return Payload.digest(digest);
        }
        if (digest == null && message != null && text == null) {
            return hash == null ? Payload.message(message) : Payload.message(message, hash);
        }
        if (digest == null && message == null && text != null) {
            return hash == null ? Payload.text(text) : Payload.text(text, hash);
        }
        throw Refusal.bad(ONE_PAYLOAD);
    }

    private byte[] signature() {
        byte[] signature = fields.hexOrBase64(Field.SIGNATURE);
        if (signature == null) {
            throw Refusal.bad("signature is missing");
        }
        return signature;
    }
}
