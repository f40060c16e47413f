package dev.signmill.chains.internal.eip712;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The structs of one message. A type's hash covers all that it reaches, so hashing them all costs up to their number times their
 * length: both are bounded, and each is hashed at most once. One thread at a time.
 */
final class Types {
    static final int MAX_STRUCTS = 64;
    static final int MAX_CHARS = 16 << 10;

    private final Map<String, Struct> structs = new LinkedHashMap<>();
    private final Map<String, byte[]> hashes = new HashMap<>();

    private Types() {}

    static Types read(Json json) {
        Json.Obj object = Values.object(json);
        if (object.size() > MAX_STRUCTS) {
            throw Refusals.because("has " + object.size() + " structs; the limit is " + MAX_STRUCTS);
        }
        Types types = new Types();
        long chars = 0;
        for (int i = 0; i < object.size(); i++) {
            String name = object.name(i);
            Struct struct = Refusals.within(
                    Refusals.shown(name), object.value(i), list -> new Struct(name, Values.list(list, Member::read)));
            chars += struct.signature.length();
            if (chars > MAX_CHARS) {
                throw Refusals.because("is too long; the limit is " + MAX_CHARS + " characters of encoded types");
            }
            types.add(struct);
        }
        types.structs.values().forEach(types::checkDefined);
        return types;
    }

    void add(Struct struct) {
        if (structs.putIfAbsent(struct.name, struct) != null) {
            throw Values.repeated(struct.name);
        }
    }

    private void checkDefined(Struct struct) {
        for (int i = 0; i < struct.members.size(); i++) {
            String base = struct.members.get(i).base();
            if (Atom.named(base) == null && !structs.containsKey(base)) {
                throw new BadPayloadException(
                        Refusals.shown(struct.name) + "[" + i + "].type",
                        Refusals.shown(base)
                                + " is not a type; declare it, or use a built-in one with its size, such as uint256");
            }
        }
    }

    @Nullable
    Struct find(String name) {
        return structs.get(name);
    }

    /** The structs that no other one uses. */
    List<Struct> roots() {
        Map<String, Struct> roots = new LinkedHashMap<>(structs);
        for (Struct struct : structs.values()) {
            struct.members.stream()
                    .map(Member::base)
                    .filter(base -> !base.equals(struct.name))
                    .forEach(roots::remove);
        }
        return List.copyOf(roots.values());
    }

    byte[] typeHash(Struct struct) {
        return hashes.computeIfAbsent(
                struct.name, name -> Keccak.hash(encodeType(struct).getBytes(StandardCharsets.UTF_8)));
    }

    /** The struct first, then all that it reaches, sorted by name. */
    private String encodeType(Struct primary) {
        Map<String, String> reached = new TreeMap<>();
        Deque<Struct> pending = new ArrayDeque<>(List.of(primary));
        while (!pending.isEmpty()) {
            for (Member member : pending.pop().members) {
                Struct used = structs.get(member.base());
                if (used != null
                        && !used.name.equals(primary.name)
                        && reached.putIfAbsent(used.name, used.signature) == null) {
                    pending.push(used);
                }
            }
        }
        return primary.signature + String.join("", reached.values());
    }
}
