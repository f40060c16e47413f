package dev.signmill.chains.internal.eip712;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A declared struct type. */
final class Struct {
    final String name;
    final List<Member> members;

    /** Such as {@code Person(string name,address wallet)}. */
    final String signature;

    private final Map<String, Integer> places = new HashMap<>();

    Struct(String name, List<Member> members) {
        // Libraries cut a type's name at a space, and sort other alphabets, each in its own way.
        if (name.chars().anyMatch(c -> c <= ' ' || c > '~' || "()[],".indexOf(c) >= 0) || Atom.named(name) != null) {
            throw Refusals.because(
                    "cannot name a struct; use ASCII with no space, comma or bracket, and no built-in type's name");
        }
        for (Member member : members) {
            if (places.putIfAbsent(member.name(), places.size()) != null) {
                throw Values.repeated(member.name());
            }
        }
        this.name = name;
        this.members = members;
        this.signature = members.stream()
                .map(member -> member.type() + " " + member.name())
                .collect(Collectors.joining(",", name + "(", ")"));
    }

    /** The object's values in the order of the members. It must have each of them once, and no other. */
    Json[] valuesOf(Json json) {
        Json.Obj object = Values.object(json);
        Json[] values = new Json[members.size()];
        for (int i = 0; i < object.size(); i++) {
            Integer place = places.get(object.name(i));
            if (place == null) {
                throw new BadPayloadException(
                        Refusals.shown(object.name(i)),
                        "is not declared in " + Refusals.shown(name)
                                + ", so it would not be signed; declare it or remove it");
            }
            if (values[place] != null) {
                throw Values.repeated(object.name(i));
            }
            values[place] = object.value(i);
        }
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null) {
                throw Values.missing(members.get(i).name());
            }
        }
        return values;
    }
}
