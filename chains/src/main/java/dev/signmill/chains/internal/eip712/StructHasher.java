package dev.signmill.chains.internal.eip712;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.abi.Words;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/** EIP-712's {@code hashStruct}. It visits each value once, so even a recursive type takes linear time. One thread at a time. */
final class StructHasher {
    /** Structs, arrays and atoms all count: each can cost a hash. */
    static final int MAX_VALUES = 65_536;

    private final Types types;
    private int visited;

    StructHasher(Types types) {
        this.types = types;
    }

    byte[] hash(Struct struct, Json value) {
        return hash(struct, value, 1);
    }

    private byte[] hash(Struct struct, Json json, int depth) {
        Json[] values = struct.valuesOf(json);
        ByteBuffer words = ByteBuffer.allocate(Words.SIZE * (1 + values.length)).put(types.typeHash(struct));
        for (int i = 0; i < values.length; i++) {
            Member member = struct.members.get(i);
            try {
                words.put(encode(member, 0, values[i], depth + 1));
            } catch (BadPayloadException e) {
                throw Refusals.under(Refusals.shown(member.name()), e);
            }
        }
        return Keccak.hash(words.array());
    }

    /** The word of a value that lies inside so many of the member's arrays. */
    private byte[] encode(Member member, int arrays, Json value, int depth) {
        if (depth > Json.MAX_DEPTH) {
            throw Refusals.because("is nested too deeply; the limit is " + Json.MAX_DEPTH + " levels");
        }
        if (++visited > MAX_VALUES) {
            throw Refusals.because("is one value too many; the limit is " + MAX_VALUES + " in all");
        }
        if (arrays < member.lengths().size()) {
            return encodeArray(member, arrays, value, depth);
        }
        Atom atom = Atom.named(member.base());
        return atom != null
                ? atom.encode(value)
                : hash(Objects.requireNonNull(types.find(member.base())), value, depth);
    }

    private byte[] encodeArray(Member member, int arrays, Json value, int depth) {
        int length = member.lengths().get(arrays);
        int given = Values.items(value).size();
        if (length != Member.ANY_LENGTH && length != given) {
            throw Refusals.because("has " + given + " items; give the " + length + " that its type declares");
        }
        List<byte[]> items = Values.list(value, item -> encode(member, arrays + 1, item, depth + 1));
        ByteBuffer words = ByteBuffer.allocate(Words.SIZE * given);
        items.forEach(words::put);
        return Keccak.hash(words.array());
    }
}
