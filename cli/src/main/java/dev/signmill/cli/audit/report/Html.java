package dev.signmill.cli.audit.report;

import dev.signmill.cli.terminal.Terminal;

/** A page in the making. A template is our own markup; each value that fills one of its {@code {}} is escaped. */
final class Html {
    private final StringBuilder page = new StringBuilder();

    /** A hole stands in text, or within double quotes. */
    void add(String template, Object... values) {
        int from = 0;
        for (Object value : values) {
            int hole = template.indexOf("{}", from);
            page.append(template, from, hole);
            escape(value.toString());
            from = hole + 2;
        }
        page.append(template, from, template.length()).append('\n');
    }

    /** Characters that would hide or reorder text are shown as escapes, as in a terminal. */
    private void escape(String text) {
        for (char c : Terminal.printable(text).toCharArray()) {
            switch (c) {
                case '&' -> page.append("&amp;");
                case '<' -> page.append("&lt;");
                case '>' -> page.append("&gt;");
                case '"' -> page.append("&quot;");
                case '\'' -> page.append("&#39;");
                default -> page.append(c);
            }
        }
    }

    @Override
    public String toString() {
        return page.toString();
    }
}
