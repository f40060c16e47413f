package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.abi.Words;
import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Shape;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.rlp.RlpReader;
import dev.signmill.chains.internal.rlp.RlpWriter;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.RecoverableSignature;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One entry of a type 4 transaction's list, which any account may have signed. */
public record SignedAuthorization(AuthorizationPayload authorization, BigInteger yParity, BigInteger r, BigInteger s) {
    private static final Shape SHAPE = new Shape(
            "chainId", "address", "contractAddress", "nonce", "yParity", "recoveryId", "v", "r", "s", "signature");
    private static final Shape ETHERS_SIGNATURE = new Shape("yParity", "recoveryId", "v", "r", "s", "_type");
    private static final BigInteger V_OFFSET = BigInteger.valueOf(27);

    /** As much of a signature as one place in the JSON gives. */
    private record Parts(
            @Nullable BigInteger yParity,
            @Nullable BigInteger r,
            @Nullable BigInteger s) {
        Parts and(Parts other) {
            return new Parts(
                    agreed("yParity", yParity, other.yParity), agreed("r", r, other.r), agreed("s", s, other.s));
        }
    }

    public SignedAuthorization {
        yParity = Fields.unsigned("yParity", yParity, 1);
        r = Fields.unsigned("r", r, 256);
        s = Fields.unsigned("s", s, 256);
    }

    public static SignedAuthorization of(AuthorizationPayload authorization, RecoverableSignature signature) {
        return of(
                authorization,
                parts(signature.toCompact()).and(new Parts(BigInteger.valueOf(signature.recoveryId()), null, null)));
    }

    private static SignedAuthorization of(AuthorizationPayload authorization, Parts parts) {
        return new SignedAuthorization(
                authorization,
                Fields.unsigned("yParity", parts.yParity, 1),
                Fields.unsigned("r", parts.r, 256),
                Fields.unsigned("s", parts.s, 256));
    }

    /** The signature is beside the other fields (JSON-RPC, viem), or in {@code signature}: ethers' object, or our own hex. */
    static SignedAuthorization read(Json json) {
        Shape.Members members = SHAPE.read(json);
        Parts nested = members.optional(
                "signature",
                value -> value instanceof Json.Str ? parts(Values.hex(value)) : parts(ETHERS_SIGNATURE.read(value)));
        return of(
                AuthorizationPayload.of(members),
                nested == null ? parts(members) : parts(members).and(nested));
    }

    static SignedAuthorization read(RlpReader list) {
        RlpReader entry = list.list();
        SignedAuthorization signed = new SignedAuthorization(
                new AuthorizationPayload(
                        entry.field("chainId", RlpReader::integer),
                        entry.field("address", Fields::address),
                        entry.field("nonce", RlpReader::integer)),
                entry.field("yParity", RlpReader::integer),
                entry.field("r", RlpReader::integer),
                entry.field("s", RlpReader::integer));
        entry.finish();
        return signed;
    }

    private static Parts parts(Shape.Members members) {
        BigInteger v = members.optional("v", value -> parityOf(Integers.quantity(value)));
        return new Parts(
                agreed("yParity", members.either("yParity", "recoveryId", Integers::quantity), v),
                members.optional("r", Integers::quantity),
                members.optional("s", Integers::quantity));
    }

    private static Parts parts(byte[] signature) {
        if (signature.length != 64 && signature.length != 65) {
            throw Refusals.because("has " + signature.length + " bytes; give r and s in 64, or r, s and v in 65");
        }
        return new Parts(
                signature.length == 65 ? parityOf(BigInteger.valueOf(signature[64] & 0xff)) : null,
                new BigInteger(1, signature, 0, 32),
                new BigInteger(1, signature, 32, 32));
    }

    private static BigInteger parityOf(BigInteger v) {
        return v.compareTo(V_OFFSET) >= 0 ? v.subtract(V_OFFSET) : v;
    }

    private static @Nullable BigInteger agreed(String name, @Nullable BigInteger first, @Nullable BigInteger second) {
        if (first != null && second != null && !first.equals(second)) {
            throw new BadPayloadException(name, "is given in two ways that differ; keep one");
        }
        return first != null ? first : second;
    }

    void write(RlpWriter out) {
        int mark = out.size();
        authorization.writeFields(out).integer(yParity).integer(r).integer(s).closeList(mark);
    }

    boolean isSignedBy(NonZeroPoint publicKey) {
        return Ecdsa.recover(authorization.digest(), signature())
                .filter(publicKey::equals)
                .isPresent();
    }

    /** Refuses the sender's own entry if a node would skip it. The nonce is unsigned. */
    void requireUsable(BigInteger chainId, long nonce) {
        if (!authorization.chainId().equals(chainId)) {
            throw new BadPayloadException(
                    "chainId",
                    "is " + authorization.chainId() + ", so a node would skip it; sign it again for chain " + chainId);
        }
        if (signature().hasHighS()) {
            throw new BadPayloadException("s", "is high, so a node would skip it (EIP-2); sign it again with a low S");
        }
        if (authorization.nonce().longValue() != nonce) {
            throw new BadPayloadException(
                    "nonce",
                    "is " + authorization.nonce()
                            + ", but the sender's own authorization comes after its transaction; sign it again with nonce "
                            + Long.toUnsignedString(nonce));
        }
    }

    private RecoverableSignature signature() {
        byte[] compact =
                ByteBuffer.allocate(64).put(Words.of(r)).put(Words.of(s)).array();
        return EcdsaSignature.fromCompact(compact).orElseThrow().withRecoveryId(yParity.intValue());
    }
}
