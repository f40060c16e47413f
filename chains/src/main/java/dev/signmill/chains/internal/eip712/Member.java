package dev.signmill.chains.internal.eip712;

import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Shape;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import java.util.ArrayList;
import java.util.List;

/**
 * One declared field of a struct.
 *
 * @param type as it was written
 * @param base the type without its brackets
 * @param lengths of its arrays, outermost first
 */
record Member(String name, String type, String base, List<Integer> lengths) {
    static final int ANY_LENGTH = -1;

    private static final Shape SHAPE = new Shape("name", "type");

    static Member read(Json json) {
        Shape.Members members = SHAPE.read(json);
        String name = members.required("name", Member::checkedName);
        return members.required("type", type -> of(name, Values.text(type)));
    }

    static Member of(String name, String type) {
        List<Integer> lengths = new ArrayList<>();
        int end = type.length();
        while (end > 0 && type.charAt(end - 1) == ']') {
            int open = type.lastIndexOf('[', end - 1);
            if (open < 0) {
                break;
            }
            lengths.add(length(type.substring(open + 1, end - 1)));
            end = open;
        }
        return new Member(name, type, type.substring(0, end), lengths);
    }

    private static int length(String digits) {
        if (digits.isEmpty()) {
            return ANY_LENGTH;
        }
        if (digits.length() > 9 || digits.charAt(0) == '0' || !digits.chars().allMatch(c -> c >= '0' && c <= '9')) {
            throw Refusals.because("has a bad array length; write [] or a positive length such as [3]");
        }
        return Integer.parseInt(digits);
    }

    /** With these characters in a name, two different lists of fields could have one type hash. */
    private static String checkedName(Json json) {
        String name = Values.text(json);
        if (name.isEmpty()
                || name.codePoints()
                        .anyMatch(
                                c -> c < ' ' || "(),".indexOf(c) >= 0 || Character.getType(c) == Character.SURROGATE)) {
            throw Refusals.because("cannot name a field; give text with no comma, parenthesis or control character");
        }
        return name;
    }
}
