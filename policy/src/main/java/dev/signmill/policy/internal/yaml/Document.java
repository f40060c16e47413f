package dev.signmill.policy.internal.yaml;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Composes one document. Every scalar stays text, and nothing is constructed from a tag. */
public final class Document {
    /** An alias is read again at each use, so their number bounds the work. */
    private static final int MAX_ALIASES = 10_000;

    private Document() {}

    /** The source names it in errors. */
    public static Value parse(String text, String source) {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new FailsafeSchema())
                .setCodePointLimit(Integer.MAX_VALUE)
                .setMaxAliasesForCollections(MAX_ALIASES)
                .setBufferSize(1 << 16)
                .build();
        try {
            return new Value(
                    new Compose(settings)
                            .composeString(text)
                            .orElseThrow(
                                    () -> mistake(source, 1, 1, "it is empty; 'signmill policy init' writes a start")),
                    source,
                    "the policy");
        } catch (MarkedYamlEngineException e) {
            throw mistake(source, e.getProblemMark(), "this is not valid YAML: " + describe(e));
        } catch (ReaderException e) {
            String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
            throw mistake(
                    source,
                    (int) (before + "x").lines().count(),
                    before.length() - Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')),
                    "YAML does not allow the character U+%04X; remove it, and save the file as UTF-8"
                            .formatted(e.getCodePoint()));
        } catch (YamlEngineException e) {
            throw mistake(source, 1, 1, "this is not valid YAML: " + printable(e.getMessage()));
        } catch (StackOverflowError e) {
            throw mistake(source, 1, 1, "it nests far deeper than a policy does");
        }
    }

    /** Not the exception's message, which quotes the lines around. */
    private static String describe(MarkedYamlEngineException e) {
        String problem = printable(e.getProblem());
        String context = e.getContextMark()
                .filter(mark -> !printable(e.getContext()).isEmpty())
                .map(mark -> " (" + printable(e.getContext()) + " from line " + (mark.getLine() + 1) + ")")
                .orElse("");
        boolean star = problem.contains("alias") || context.contains("alias");
        return problem
                + context
                + (star
                        ? "; put quotes around text that starts with *"
                        : problem.contains("TAB") ? "; indent with spaces" : "");
    }

    private static String printable(@Nullable String text) {
        return text == null ? "" : text.replaceAll("\\p{C}", "?");
    }

    static IllegalArgumentException mistake(String source, Optional<Mark> place, String problem) {
        return mistake(
                source,
                place.map(Mark::getLine).orElse(0) + 1,
                place.map(Mark::getColumn).orElse(0) + 1,
                problem);
    }

    /** Both count from 1. */
    public static IllegalArgumentException mistake(String source, int line, int column, String problem) {
        return new IllegalArgumentException(source + ", line " + line + ", column " + column + ": " + problem);
    }
}
