package dev.signmill.cli.audit.report;

import dev.signmill.cli.audit.report.Summary.Cause;
import dev.signmill.cli.audit.report.Summary.Example;
import java.util.Comparator;
import java.util.Map;

/** Refusals by their error code, the commonest first. */
final class RefusalsSection {
    private RefusalsSection() {}

    static void write(Summary summary, Html html) {
        html.add("<section id=\"refusals\"><h2>Refusals by cause</h2>");
        if (summary.refused == 0) {
            html.add("<p class=\"empty\">No request has been refused.</p>");
        }
        summary.causes.entrySet().stream()
                .sorted(Comparator.comparingLong((Map.Entry<String, Cause> cause) -> -cause.getValue().count))
                .forEach(cause -> cause(cause.getKey(), cause.getValue(), summary.refused, html));
        html.add("</section>");
    }

    private static void cause(String code, Cause cause, long refused, Html html) {
        double share = (double) cause.count / refused;
        html.add(
                "<div class=\"card\"><header><h3>{}</h3><span><b>{}</b> · {} of refusals</span></header>"
                        + "<svg class=\"bar\" aria-hidden=\"true\"><rect width=\"{}\" height=\"100%\"/></svg>",
                code, Words.count(cause.count), Words.percent(share), Words.place(share));
        examples(cause.newestFirst.stream().limit(3).toList(), html);
        if (cause.newestFirst.size() > 3) {
            html.add("<details><summary>The {} before those</summary>", cause.newestFirst.size() - 3);
            examples(cause.newestFirst.stream().skip(3).toList(), html);
            html.add("</details>");
        }
        html.add("</div>");
    }

    private static void examples(Iterable<Example> examples, Html html) {
        html.add("<table class=\"examples\"><thead><tr><th>Latest</th><th>Id</th><th>Caller</th><th>Key</th>"
                + "<th>Reason</th></tr></thead><tbody>");
        for (Example example : examples) {
            html.add(
                    "<tr><th>{}<small>record {}</small></th><td data-label=\"Id\"><code>{}</code></td>"
                            + "<td data-label=\"Caller\">{}</td><td data-label=\"Key\">{}</td><td data-label=\"Reason\">{}</td></tr>",
                    Words.time(example.time()),
                    example.seq(),
                    orDash(example.id()),
                    example.caller(),
                    orDash(example.key()),
                    orDash(example.reason()));
        }
        html.add("</tbody></table>");
    }

    private static String orDash(String text) {
        return text.isEmpty() ? "—" : text;
    }
}
