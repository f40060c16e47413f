package dev.signmill.cli.inspect;

import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.cli.terminal.EffectWords;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.pipeline.internal.decode.WireId;
import dev.signmill.policy.internal.records.EffectJson;
import dev.signmill.policy.internal.records.JsonText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Prints what was found, for people or as JSON. Every line is made printable, since most hold a sender's text. */
final class Report {
    private final EffectWords words;
    private final boolean json;
    private boolean hasRefusals;

    Report(EffectWords words, boolean json) {
        this.words = words;
        this.json = json;
    }

    void bare(List<Effect> effects) {
        if (json) {
            print("{" + toJson(effects) + "}");
        } else {
            sentences(effects).forEach(Report::print);
        }
    }

    void request(WireId id, List<Effect> effects) {
        entry(id, json ? List.of(toJson(effects)) : sentences(effects));
    }

    void refusal(WireId id, String message) {
        hasRefusals = true;
        entry(
                id,
                List.of(json ? "\"error\":{\"message\":" + EffectWords.quoted(message) + "}" : "Refused: " + message));
    }

    boolean hasRefusals() {
        return hasRefusals;
    }

    private void entry(WireId id, List<String> body) {
        boolean hasId = !id.json().isEmpty();
        if (json) {
            print("{" + (hasId ? "\"id\":" + id + "," : "") + "\"line\":" + id.line() + "," + body.get(0) + "}");
        } else {
            print("Line " + id.line() + (hasId ? ", id " + id : ""));
            body.forEach(sentence -> print("  " + sentence));
        }
    }

    private List<String> sentences(List<Effect> effects) {
        List<String> sentences = new ArrayList<>(effects.stream().map(words::of).toList());
        if (effects.isEmpty()) {
            sentences.add("Signs nothing");
        }
        if (effects.stream().filter(Report::isBitcoinPayment).count() > 1) {
            sentences.add("Any change is among these payments: only a key can tell it apart");
        }
        return sentences;
    }

    private static boolean isBitcoinPayment(Effect effect) {
        return effect instanceof Effect.Transfer payment && payment.asset().chain() == Chain.BITCOIN;
    }

    private String toJson(List<Effect> effects) {
        return effects.stream()
                .map(effect -> EffectJson.write(effect, words.network(), new JsonText(256))
                        .toString())
                .collect(Collectors.joining(",", "\"effects\":[", "]"));
    }

    private static void print(String line) {
        Output.line(Terminal.printable(line));
    }
}
