package dev.signmill.cli.audit.report;

import dev.signmill.cli.audit.report.LimitUse.Reading;
import java.util.Comparator;
import java.util.List;

/** Spending against each limit, the fullest first. */
final class LimitsSection {
    static final int MAX_CHARTS = 48;
    static final int MAX_ROWS = 1000;

    private LimitsSection() {}

    static void write(Summary summary, Html html) {
        html.add("<section id=\"limits\"><h2>Spending against limits</h2>");
        List<LimitUse> all = summary.limits.values().stream()
                .sorted(Comparator.<LimitUse>comparingDouble(use -> -use.peak.share())
                        .thenComparing(use -> use.name))
                .toList();
        if (all.isEmpty()) {
            html.add("<p class=\"empty\">No limit has been charged.</p></section>");
            return;
        }
        html.add(
                "<p class=\"note\">A stem shows how much of a limit was used just after a charge; where charges crowd, it is"
                        + " the fullest of them. The window rolls on between charges, so no level is drawn there."
                        + " A limit that was never charged is not in the log.</p>");
        html.add(
                "<p class=\"legend\"><span class=\"used\">Used</span> <span class=\"high\">{} or more</span>"
                        + " <span class=\"ceiling\">The limit</span></p>",
                Words.percent(Chart.NEARLY_FULL));
        Chart chart = new Chart(summary.earliest, summary.latest);
        all.stream().limit(MAX_CHARTS).forEach(use -> figure(use, chart, html));
        if (all.size() > MAX_CHARTS) {
            table(all.stream().skip(MAX_CHARTS).limit(MAX_ROWS).toList(), html);
        }
        if (all.size() > MAX_CHARTS + MAX_ROWS) {
            html.add(
                    "<p class=\"note\">Not shown: {}, none of them fuller.</p>",
                    Words.count(all.size() - MAX_CHARTS - MAX_ROWS, "more limit"));
        }
        if (summary.chargesLeftOut > 0) {
            html.add(
                    "<p class=\"note\">Not followed: {} to limits after the first {}.</p>",
                    Words.count(summary.chargesLeftOut, "charge"),
                    Words.count(Summary.MAX_LIMITS));
        }
        html.add("</section>");
    }

    private static void figure(LimitUse use, Chart chart, Html html) {
        html.add(
                "<figure class=\"card\"><figcaption><h3>{}</h3><span>{} <bdi>{}</bdi> per {}</span></figcaption>",
                use.name,
                Words.amount(use.last.of()),
                use.unit,
                use.per);
        chart.draw(use, html);
        html.add("<dl class=\"facts\">");
        reading("At its fullest", use.peak, html);
        reading("At its last charge", use.last, html);
        html.add(
                "<div><dt>Charged in all</dt><dd><b>{} <bdi>{}</bdi></b><small>by {}</small></dd></div></dl></figure>",
                Words.amount(use.added),
                use.unit,
                Words.count(use.charges, "request"));
    }

    private static void reading(String label, Reading reading, Html html) {
        html.add(
                "<div><dt>{}</dt><dd><b class=\"{}\">{}</b> · {} of {}<small>{}</small></dd></div>",
                label,
                reading.share() >= Chart.NEARLY_FULL ? "high" : "",
                Words.percent(reading.share()),
                Words.amount(reading.used()),
                Words.amount(reading.of()),
                Words.time(reading.time()));
    }

    private static void table(List<LimitUse> uses, Html html) {
        html.add("<div class=\"card\"><h3>Other limits</h3><table><thead><tr><th>Limit</th><th>Allows</th>"
                + "<th>At its fullest</th><th>Charged in all</th></tr></thead><tbody>");
        for (LimitUse use : uses) {
            html.add(
                    "<tr><th>{}</th><td data-label=\"Allows\"><span>{} <bdi>{}</bdi> per {}</span></td>"
                            + "<td data-label=\"Fullest\">{}</td><td data-label=\"Charged\">{}</td></tr>",
                    use.name,
                    Words.amount(use.last.of()),
                    use.unit,
                    use.per,
                    Words.percent(use.peak.share()),
                    Words.amount(use.added));
        }
        html.add("</tbody></table></div>");
    }
}
