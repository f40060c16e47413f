package dev.signmill.cli.audit.report;

import java.util.Comparator;
import java.util.Map;

/** Totals by caller, the busiest first. */
final class CallersSection {
    private CallersSection() {}

    static void write(Summary summary, AssetNames assets, Html html) {
        html.add("<section id=\"callers\"><h2>Totals by caller</h2>");
        if (summary.callers.isEmpty()) {
            html.add("<p class=\"empty\">No caller has asked for a signature.</p></section>");
            return;
        }
        html.add(
                "<p class=\"note\">An amount is the most that the signed requests could move, with their fees. A request that"
                        + " was repeated or replaced counts each time here, though a limit charges it once. Assets are named as in"
                        + " the policies that the log's folder keeps.</p>");
        html.add(
                "<div class=\"card\"><table><thead><tr><th>Caller</th><th class=\"number\">Requests</th>"
                        + "<th class=\"number\">Signed</th><th class=\"number\">Refused</th><th>Signed for</th></tr></thead><tbody>");
        summary.callers.entrySet().stream()
                .sorted(Comparator.comparingLong((Map.Entry<String, CallerTotals> caller) ->
                        -caller.getValue().requests()))
                .forEach(caller -> {
                    html.add("<tr><th>{}</th>", caller.getKey());
                    totals(caller.getValue(), assets, html);
                });
        if (summary.otherCallers.requests() > 0) {
            html.add("<tr><th><small>All callers after the first {}</small></th>", Words.count(Summary.MAX_CALLERS));
            totals(summary.otherCallers, assets, html);
        }
        html.add("</tbody></table></div></section>");
    }

    private static void totals(CallerTotals totals, AssetNames assets, Html html) {
        html.add(
                "<td class=\"number\" data-label=\"Requests\">{}</td><td class=\"number\" data-label=\"Signed\">{}</td>"
                        + "<td class=\"number\" data-label=\"Refused\">{}</td><td data-label=\"Signed for\">",
                Words.count(totals.requests()),
                Words.count(totals.signed),
                Words.count(totals.refused));
        totals.sums.forEach((id, sum) -> html.add("<div>{}</div>", assets.words(id, sum)));
        if (totals.amountsLeftOut > 0) {
            html.add("<small>and {} in other assets</small>", Words.count(totals.amountsLeftOut, "amount"));
        }
        html.add("{}</td></tr>", totals.sums.isEmpty() ? "—" : "");
    }
}
