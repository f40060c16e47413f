package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Shape;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.rlp.RlpWriter;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.DigestPlan;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import java.math.BigInteger;
import java.util.List;

/** An EIP-7702 authorization, before it is signed. */
public record AuthorizationPayload(BigInteger chainId, EthereumAddress address, BigInteger nonce) implements Payload {
    public static final String FIELD = "authorization";

    private static final int MAGIC = 5;
    private static final Shape SHAPE = new Shape("chainId", "address", "contractAddress", "nonce");

    public AuthorizationPayload {
        chainId = Fields.chainId(chainId);
        nonce = Fields.nonce(nonce);
    }

    public static AuthorizationPayload read(Json json) {
        return Refusals.within(FIELD, json, object -> of(SHAPE.read(object)));
    }

    /** viem also calls the address {@code contractAddress}. */
    static AuthorizationPayload of(Shape.Members members) {
        EthereumAddress address = members.either("address", "contractAddress", Fields::address);
        if (address == null) {
            throw Values.missing("address");
        }
        return new AuthorizationPayload(
                members.required("chainId", Integers::quantity),
                address,
                members.required("nonce", Integers::quantity));
    }

    RlpWriter writeFields(RlpWriter out) {
        return out.integer(chainId).string(address.toBytes()).integer(nonce);
    }

    @Override
    public byte[] digest() {
        return Keccak.hash(
                writeFields(new RlpWriter(48).raw(MAGIC)).closeList(1).toBytes());
    }

    @Override
    public int size() {
        return 0;
    }

    @Override
    public List<Effect> effects() {
        return List.of(new Effect.Delegation(chainId, address));
    }

    @Override
    public Plan plan(SignerKey key, List<NonZeroPoint> derived) {
        return new DigestPlan(this, digest()) {
            @Override
            protected Answer assemble(Signature signature) {
                return new Answer(signature.bytes(), signature.parity(), null, null, null, null);
            }
        };
    }
}
