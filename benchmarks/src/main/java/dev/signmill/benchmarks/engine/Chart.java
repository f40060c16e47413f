package dev.signmill.benchmarks.engine;

import java.util.List;
import java.util.Locale;

/** The comparison as a bar chart. */
final class Chart {
    private static final int LABELS = 210;
    private static final int BARS = 400;
    private static final int TOP = 44;
    private static final int ROW = 26;

    private Chart() {}

    static String svg(List<Comparison.Row> rows) {
        double unit = BARS
                / Math.max(
                        1,
                        rows.stream().mapToDouble(Comparison.Row::ratio).max().orElse(1));
        int bottom = TOP + ROW * rows.size();
        StringBuilder bars = new StringBuilder();
        for (int i = 0; i < rows.size(); i++) {
            Comparison.Row row = rows.get(i);
            int y = TOP + ROW * i;
            bars.append(String.format(
                    Locale.ROOT,
                    """
                    <text x="%d" y="%d" text-anchor="end">%s</text>
                    <rect x="%d" y="%d" width="%.0f" height="18" fill="%s"/>
                    <text x="%.0f" y="%d">%.2f× %s</text>
                    """,
                    LABELS - 8,
                    y + 14,
                    row.work(),
                    LABELS,
                    y,
                    row.ratio() * unit,
                    row.ratio() >= 1 ? "#2b6cb0" : "#c05621",
                    LABELS + Math.max(1, row.ratio()) * unit + 8,
                    y + 14,
                    row.ratio(),
                    row.peerName()));
        }
        return String.format(
                Locale.ROOT,
                """
                <svg xmlns="http://www.w3.org/2000/svg" width="760" height="%d" font-family="sans-serif" font-size="13">
                <rect width="100%%" height="100%%" fill="white"/>
                <text x="%d" y="24" font-weight="bold">Signmill's rate over the peer's, on one core</text>
                %s<path d="M%.0f %dV%d" stroke="black" stroke-dasharray="3"/>
                <text x="%.0f" y="%d" text-anchor="middle">as fast as the peer</text>
                </svg>
                """,
                bottom + 28,
                LABELS,
                bars,
                LABELS + unit,
                TOP - 6,
                bottom,
                LABELS + unit,
                bottom + 16);
    }
}
