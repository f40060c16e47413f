package dev.signmill.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a text into its lines and variables, without comments, quotes and what a wallet's export has beside a key. */
final class KeyLines {
    /** No key has this shape. */
    static final String BITCOIN_ADDRESS = "(?:[13mn2]\\p{Alnum}{25,34}|(?:bc|tb|bcrt)1[qp]\\p{Alnum}{38,58})";

    /** A descriptor's checksum follows its # with no space. Markdown's fences count as comments. */
    private static final Pattern COMMENT = Pattern.compile("(?:^|\\s)(?:#|//)|^```\\p{Lower}{0,10}$");

    /** As in a .env file, a shell, PowerShell, YAML or a report. */
    private static final Pattern NAME =
            Pattern.compile("(?i)(?:(?:export|set|declare -x|readonly|const|env)\\s++|-\\s++|\\$env:|\\$)?"
                    + "((?:[a-z_]|\\d{1,4}[a-z_])[\\w. -]{0,127}?)\\s*+(?::?=|:)\\s*+");

    /** The time, and then flags, of which {@code script=1} says that the line has no key. */
    private static final Pattern DUMPED =
            Pattern.compile("(\\p{Alnum}++)\\s++(?:0|\\d{4}-\\d\\d-\\d\\dT[\\d:]++Z)(\\s.*)?");

    /** A row of Electrum's export, or its header. */
    private static final Pattern EXPORTED =
            Pattern.compile("address,private_key|" + BITCOIN_ADDRESS + ",([\\w-]*+:?\\p{Alnum}*+)");

    /** cmd.exe takes its quotes around the name too. */
    private static final Pattern QUOTED_SET = Pattern.compile("(?i)^set\\s++\"(\\w++=.*)\"$");

    private static final String OPENING = "\"'`\u201C\u2018";
    private static final String CLOSING = "\"'`\u201D\u2019";

    /** More than the longest PEM key has. */
    private static final int MOST_QUOTED_LINES = 64;

    private final List<String> lines;
    private int next;

    private KeyLines(String text) {
        lines = text.lines().map(String::strip).toList();
    }

    static List<Entry> of(String text) {
        return new KeyLines(text).entries();
    }

    private List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        while (next < lines.size()) {
            String line = QUOTED_SET.matcher(lines.get(next++)).replaceFirst("$1");
            String place = "line " + next;
            String bare = line.startsWith("{") && line.endsWith("}") ? line : unquoted(withoutComment(line));
            Matcher dumped = DUMPED.matcher(bare);
            Matcher exported = EXPORTED.matcher(bare);
            Matcher name = NAME.matcher(line);
            if (dumped.matches()) {
                if (!bare.contains(" script=1")) {
                    entries.add(new Entry(place, dumped.group(1), false));
                }
            } else if (exported.matches()) {
                if (exported.group(1) != null) {
                    entries.add(new Entry(place, exported.group(1), false));
                }
            } else if (name.lookingAt() && !Base58Keys.fits(bare) && !NostrKeys.fits(bare) && !Base64Keys.fits(bare)) {
                // A long name could be a secret that stands on the wrong side.
                String shown = name.group(1).matches("[\\w.]{1,40}") ? name.group(1) + " on " : "";
                entries.add(new Entry(shown + place, value(line.substring(name.end())), true));
            } else if (!bare.isEmpty()) {
                entries.add(new Entry(place, bare, false));
            }
        }
        return entries;
    }

    /** A value in quotes may go on over the following lines, which this then takes. */
    private String value(String start) {
        int quote = start.isEmpty() ? -1 : OPENING.indexOf(start.charAt(0));
        if (quote < 0) {
            return start.startsWith("{") && start.endsWith("}")
                    ? start
                    : unquoted(withoutComment(start).replaceFirst("(?<!\\))#.*", ""))
                            .replace("\\n", "\n")
                            .strip();
        }
        StringBuilder value = new StringBuilder();
        String line = start.substring(1);
        for (int taken = 0; taken < MOST_QUOTED_LINES; taken++) {
            int end = closing(line, CLOSING.charAt(quote));
            if (end >= 0) {
                next += taken;
                value.append(line, 0, end);
                return value.toString()
                        .replace("\\r", "")
                        .replace("\\n", "\n")
                        .replace("\\\"", "\"")
                        .strip();
            }
            if (next + taken == lines.size()) {
                break;
            }
            value.append(line).append('\n');
            line = lines.get(next + taken);
        }
        return withoutComment(start.substring(1));
    }

    /** The quote that nothing but a comment follows: others may stand inside, as in a descriptor's path. */
    private static int closing(String line, char quote) {
        for (int at = line.indexOf(quote); at >= 0; at = line.indexOf(quote, at + 1)) {
            int after = at + 1;
            while (after < line.length() && " \t,;".indexOf(line.charAt(after)) >= 0) {
                after++;
            }
            if (after == line.length() || line.charAt(after) == '#' || line.startsWith("//", after)) {
                return at;
            }
        }
        return -1;
    }

    private static String withoutComment(String line) {
        // Base64 may begin with two slashes.
        Matcher comment = COMMENT.matcher(line);
        return comment.find() && !(comment.start() == 0 && line.matches("//[\\w+/]{41}="))
                ? line.substring(0, comment.start()).strip()
                : line;
    }

    /** Without a comma or semicolon at its end, and the quotes around it. */
    static String unquoted(String text) {
        String bare = text.endsWith(",") || text.endsWith(";")
                ? text.substring(0, text.length() - 1).strip()
                : text;
        int quote = bare.length() < 2 ? -1 : OPENING.indexOf(bare.charAt(0));
        return quote >= 0 && bare.charAt(bare.length() - 1) == CLOSING.charAt(quote)
                ? bare.substring(1, bare.length() - 1).strip()
                : bare;
    }
}
