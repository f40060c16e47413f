package dev.signmill.policy.internal.yaml;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlVersionException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Composes one document. Every scalar stays text, and nothing is constructed from a tag. */
public final class Document {
    /** An alias is read again at each use, so their number bounds the work. */
    private static final int MAX_ALIASES = 10_000;

    /** An editor may show these as line ends, or reorder text by them, where YAML does neither. */
    private static final Pattern DECEIVING = Pattern.compile("[\\x{85}\\x{2028}-\\x{202E}\\x{2066}-\\x{2069}]");

    private Document() {}

    /** The source names it in errors. */
    public static Value parse(String text, String source) {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new FailsafeSchema())
                .setCodePointLimit(Integer.MAX_VALUE)
                .setMaxAliasesForCollections(MAX_ALIASES)
                // So that they reach Value, which knows their place.
                .setAllowNonScalarKeys(true)
                .setBufferSize(1 << 16)
                .build();
        Matcher deceiving = DECEIVING.matcher(text);
        if (deceiving.find()) {
            throw badCharacter(text, source, text.charAt(deceiving.start()));
        }
        StreamReader reader = new StreamReader(settings, text);
        try {
            return new Value(
                    new Composer(settings, new StrictParser(settings, reader, source))
                            .getSingleNode()
                            .orElseThrow(
                                    () -> mistake(source, 1, 1, "it is empty; 'signmill policy init' writes a start")),
                    source,
                    "the policy");
        } catch (MarkedYamlEngineException e) {
            throw mistake(source, e.getProblemMark(), "this is not valid YAML: " + describe(e));
        } catch (ReaderException e) {
            throw badCharacter(text, source, e.getCodePoint());
        } catch (YamlVersionException e) {
            throw mistake(source, reader.getMark(), "a policy is YAML 1.2; remove the line with %YAML");
        } catch (YamlEngineException e) {
            throw mistake(source, reader.getMark(), "this is not valid YAML: " + printable(e.getMessage()));
        } catch (NumberFormatException e) {
            throw mistake(source, reader.getMark(), "this escape is no character; use single quotes around a \\");
        } catch (StackOverflowError e) {
            throw mistake(source, reader.getMark(), "it nests far deeper than a policy does");
        }
    }

    /** Composing would act on the tag {@code !!merge}, and hide it; and would not say where there is an alias too many. */
    private static final class StrictParser extends ParserImpl {
        private final String source;
        private int aliases;

        StrictParser(LoadSettings settings, StreamReader reader, String source) {
            super(settings, reader);
            this.source = source;
        }

        @Override
        public Event next() {
            Event event = super.next();
            if ((event instanceof ScalarEvent scalar && scalar.getTag().isPresent())
                    || (event instanceof CollectionStartEvent start
                            && start.getTag().isPresent())) {
                throw mistake(
                        source,
                        event.getStartMark(),
                        "a policy has no tags; put quotes around text that starts with !");
            }
            if (event instanceof AliasEvent && ++aliases > MAX_ALIASES) {
                throw mistake(
                        source,
                        event.getStartMark(),
                        "a policy has at most " + MAX_ALIASES + " aliases; write some out");
            }
            return event;
        }
    }

    private static IllegalArgumentException badCharacter(String text, String source, int character) {
        String before = text.substring(0, Math.max(0, text.indexOf(character)));
        return mistake(
                source,
                (int) (before + "x").lines().count(),
                before.length() - Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')),
                "a policy does not allow the character U+%04X; remove it, and save the file as UTF-8"
                        .formatted(character));
    }

    /** Not the exception's message, which quotes the lines around. */
    private static String describe(MarkedYamlEngineException e) {
        String problem = printable(e.getProblem());
        String context = e.getContextMark()
                .filter(mark -> !printable(e.getContext()).isEmpty())
                .map(mark -> " (" + printable(e.getContext()) + " from line " + (mark.getLine() + 1) + ")")
                .orElse("");
        if (context.contains("single document") || problem.contains("<document start>")) {
            return "it goes on after a line of '...' or '---'; move the first to the end, or remove the second";
        }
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
