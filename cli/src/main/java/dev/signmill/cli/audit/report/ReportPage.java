package dev.signmill.cli.audit.report;

import dev.signmill.pipeline.Hash;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import dev.signmill.policy.internal.log.Position;
import dev.signmill.policy.internal.records.Recorded;
import dev.signmill.policy.internal.tree.Checkpoint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Objects;

/** The whole page. It has no script, and its policy lets the browser fetch nothing. The same log gives the same page. */
public final class ReportPage {
    /** How every such page begins. */
    public static final String START = "<!DOCTYPE html>\n<!-- signmill audit report -->";

    private ReportPage() {}

    /** Reads the history, and throws if it is damaged anywhere. */
    public static String of(AuditFolder folder, History history) throws IOException {
        String key = folder.key().verifierKey();
        Summary summary = new Summary();
        Position end = history.read((bytes, from, length) -> summary.add(Recorded.parse(bytes, from, length)));
        Html html = new Html();
        head(html);
        overview(summary, html);
        if (history.first() > 0) {
            html.add(
                    "<p class=\"notice\">This leaves out {} in the archive. Give <code>--archive DIR</code> to include them.</p>",
                    Words.count(history.first(), "earlier record"));
        }
        if (end.isTorn()) {
            html.add(
                    "<p class=\"notice\">The last line is unfinished, as after a crash or during a write. It is no record.</p>");
        }
        LimitsSection.write(summary, html);
        RefusalsSection.write(summary, html);
        CallersSection.write(summary, new AssetNames(folder), html);
        foot(key, Checkpoint.of(end.tree), html);
        return html.toString();
    }

    private static void head(Html html) throws IOException {
        byte[] style;
        try (InputStream in = Objects.requireNonNull(ReportPage.class.getResourceAsStream("report.css"))) {
            style = in.readAllBytes();
        }
        html.add(
                START + "\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                        + "<meta http-equiv=\"Content-Security-Policy\""
                        + " content=\"default-src 'none'; style-src 'sha256-{}'; base-uri 'none'; form-action 'none'\">\n"
                        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        + "<title>Signmill audit report</title>",
                Base64.getEncoder().encodeToString(Hash.SHA256.digest(style)));
        html.add("<style>" + new String(style, StandardCharsets.UTF_8) + "</style></head><body><main>");
    }

    private static void overview(Summary summary, Html html) {
        long requests = summary.signed + summary.refused;
        html.add("<h1>Signmill audit report</h1>");
        if (requests == 0) {
            html.add("<p class=\"note\">There are no records.</p>");
        } else {
            html.add(
                    "<p class=\"note\">From <b>{}</b> to <b>{}</b>. All times are UTC.</p>",
                    Words.time(summary.earliest),
                    Words.time(summary.latest));
        }
        html.add("<dl class=\"tiles\">");
        tile("Requests", Words.count(requests), html);
        tile("Signed", Words.count(summary.signed), html);
        tile("Refused", Words.count(summary.refused), html);
        tile("Callers", Words.count(summary.callers.size()) + (summary.otherCallers.requests() > 0 ? "+" : ""), html);
        html.add("</dl>");
    }

    private static void tile(String label, String value, Html html) {
        html.add("<div class=\"card\"><dt>{}</dt><dd>{}</dd></div>", label, value);
    }

    private static void foot(String key, Checkpoint end, Html html) {
        html.add(
                "<footer><p>Each line that was read follows the one before it. Only a checkpoint kept elsewhere can show that"
                        + " the log was not cut or rewritten: <code>signmill audit verify DIR --since CHECKPOINT</code>.</p>"
                        + "<dl><dt>Root of {}</dt><dd><code>{}</code></dd><dt>Verifier key</dt><dd><code>{}</code></dd></dl>"
                        + "</footer></main></body></html>",
                Words.count(end.size(), "record"),
                end.root(),
                key);
    }
}
