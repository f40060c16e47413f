package dev.signmill.chains.internal.eip712;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.abi.Words;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.internal.json.Shape;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.DigestPlan;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An EIP-712 message, checked and hashed. */
public final class TypedDataPayload implements Payload {
    public static final String FIELD = "typedData";

    private static final Shape SHAPE = new Shape("types", "primaryType", "domain", "message");

    private final byte[] digest;
    private final Effect.TypedData effect;

    private TypedDataPayload(Json json) {
        Shape.Members members = SHAPE.read(json);
        Types types = members.required("types", Types::read);
        Domain domain = members.required("domain", value -> Domain.read(value, types));
        Struct primary = primary(members.optional("primaryType", Values::text), types);
        StructHasher hasher = new StructHasher(types);
        ByteBuffer signed = ByteBuffer.allocate(2 + 2 * Words.SIZE).putShort((short) 0x1901);
        byte[] separator = Refusals.within("domain", domain.fields(), fields -> hasher.hash(domain.struct(), fields));
        signed.put(separator);
        if (!primary.name.equals(Domain.TYPE)) {
            signed.put(members.<byte[]>required("message", message -> hasher.hash(primary, message)));
        } else if (Objects.equals(
                members.optional("message", message -> Values.object(message).size() > 0), true)) {
            // Wallets sign the domain alone for this primary type.
            throw new BadPayloadException(
                    "message", "would not be signed under the primary type EIP712Domain; leave it empty");
        }
        digest = Keccak.hash(signed.array(), 0, signed.position());
        effect = domain.effect(primary.name);
    }

    /** An object, or a string with the JSON of one. */
    public static TypedDataPayload read(Json json) {
        Json object = json instanceof Json.Str string ? JsonReader.parse(string.text(), FIELD) : json;
        return Refusals.within(FIELD, object, TypedDataPayload::new);
    }

    /** Without a name, as in ethers, it is the one struct that no other uses. */
    private static Struct primary(@Nullable String name, Types types) {
        if (name != null) {
            Struct named = types.find(name);
            if (named == null) {
                throw new BadPayloadException(
                        "primaryType", Refusals.shown(name) + " is not in types; name the message's struct");
            }
            return named;
        }
        List<Struct> roots = types.roots().stream()
                .filter(root -> !root.name.equals(Domain.TYPE))
                .toList();
        if (roots.size() != 1) {
            throw new BadPayloadException(
                    "primaryType", "is missing, and the types do not settle it; name the message's struct");
        }
        return roots.get(0);
    }

    /** What is signed, verified or recovered. */
    @Override
    public byte[] digest() {
        return digest.clone();
    }

    @Override
    public int size() {
        return Stream.of(effect.domainName(), effect.domainVersion(), effect.primaryType())
                .mapToInt(text -> text == null ? 0 : 2 * text.length())
                .sum();
    }

    @Override
    public List<Effect> effects() {
        return List.of(effect);
    }

    @Override
    public Plan plan(SignerKey key, List<NonZeroPoint> derived) {
        return new DigestPlan(this, digest) {
            @Override
            protected Answer assemble(Signature signature) {
                return new Answer(signature.withV(27), signature.parity(), null, null, null, null);
            }
        };
    }
}
