package dev.signmill.cli.keys;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.signmill.cli.terminal.Output;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.server.internal.facts.KeyFacts;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** Prints keys, for people or as JSON. */
final class KeyPrinter {
    @Option(names = "--json", order = 80, description = "Print a line of JSON for each key.")
    private boolean json;

    /** One line. */
    void print(KeyInfo key) {
        if (json) {
            Output.line(toJson(KeyFacts.brief(key)));
            return;
        }
        String notes = (key.kind() == KeyKind.HD ? "  hd" : "")
                + (key.policy().isExportable() ? "  exportable" : "")
                + (key.isEnabled() ? "" : "  disabled")
                + (key.policy().schemes().equals(KeyPolicy.DEFAULT.schemes())
                        ? ""
                        : "  " + joined(key.policy().schemes(), ","));
        Output.line(HexFormat.of().formatHex(key.publicKeyBytes()) + "  " + key.name() + notes);
    }

    /** A line of JSON, or a line for each field. */
    void printInFull(Map<String, Object> fields) {
        if (json) {
            Output.line(toJson(fields));
        } else {
            printAligned(fields);
        }
    }

    private static void printAligned(Map<?, ?> fields) {
        fields.forEach((name, value) -> {
            if (value instanceof Map<?, ?> nested) {
                printAligned(nested);
            } else if (value instanceof List<?> items) {
                items.forEach(item -> Output.line("%-11s %s".formatted(name, item)));
            } else {
                Output.line("%-11s %s".formatted(name, value instanceof Set<?> set ? joined(set, ", ") : value));
            }
        });
    }

    private static String joined(Set<?> items, String separator) {
        return items.stream().map(Object::toString).collect(Collectors.joining(separator));
    }

    private static String toJson(Object value) {
        if (value instanceof Map<?, ?> fields) {
            StringJoiner object = new StringJoiner(",", "{", "}");
            fields.forEach((name, member) -> object.add("\"" + name + "\":" + toJson(member)));
            return object.toString();
        }
        if (value instanceof Collection<?> items) {
            StringJoiner array = new StringJoiner(",", "[", "]");
            items.forEach(item -> array.add(toJson(item)));
            return array.toString();
        }
        return value instanceof Boolean || value instanceof Integer
                ? value.toString()
                : "\"" + String.valueOf(JsonStringEncoder.getInstance().quoteAsString(value.toString())) + "\"";
    }
}
