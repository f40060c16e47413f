package dev.signmill.chains.internal.eip712;

import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Values;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A message's domain, with the struct that it is hashed as. */
record Domain(Struct struct, Json.Obj fields) {
    static final String TYPE = "EIP712Domain";

    /** In the order of the EIP. */
    private static final List<Member> STANDARD = List.of(
            Member.of("name", "string"),
            Member.of("version", "string"),
            Member.of("chainId", "uint256"),
            Member.of("verifyingContract", "address"),
            Member.of("salt", "bytes32"));

    /** Where the types lack the domain's, this adds it, made of the standard fields that are present. */
    static Domain read(Json json, Types types) {
        Json.Obj fields = withoutNulls(Values.object(json));
        Struct struct = types.find(TYPE);
        if (struct == null) {
            struct = new Struct(
                    TYPE,
                    STANDARD.stream()
                            .filter(member -> find(fields, member.name()) != null)
                            .toList());
            types.add(struct);
        }
        return new Domain(struct, fields);
    }

    /** ethers writes the fields that a domain lacks as null. */
    private static Json.Obj withoutNulls(Json.Obj object) {
        String[] names = new String[object.size()];
        Json[] values = new Json[object.size()];
        Set<String> seen = new HashSet<>();
        int size = 0;
        for (int i = 0; i < object.size(); i++) {
            if (!seen.add(object.name(i))) {
                throw Values.repeated(object.name(i));
            }
            if (object.value(i) != Json.Literal.NULL) {
                names[size] = object.name(i);
                values[size++] = object.value(i);
            }
        }
        return new Json.Obj(names, values, size);
    }

    private static @Nullable Json find(Json.Obj object, String name) {
        for (int i = 0; i < object.size(); i++) {
            if (object.name(i).equals(name)) {
                return object.value(i);
            }
        }
        return null;
    }

    /** Call it once the domain is hashed, and so checked. */
    Effect.TypedData effect(String primaryType) {
        return new Effect.TypedData(
                standard("name", Values::text),
                standard("version", Values::text),
                standard("chainId", Integers::quantity),
                standard("verifyingContract", value -> EthereumAddress.parse(Values.text(value))),
                standard("salt", value -> HexText.prefixed(Values.bytes(value))),
                primaryType);
    }

    /** A field counts only under its standard type: a string called {@code chainId} binds no chain. */
    private <T> @Nullable T standard(String name, Function<Json, T> reader) {
        boolean declared =
                STANDARD.stream().anyMatch(member -> member.name().equals(name) && struct.members.contains(member));
        return declared ? reader.apply(Objects.requireNonNull(find(fields, name))) : null;
    }
}
