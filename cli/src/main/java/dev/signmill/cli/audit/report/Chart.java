package dev.signmill.cli.audit.report;

import dev.signmill.cli.audit.report.LimitUse.Mark;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Draws limits over one span of time. A level is known only at a charge, as the window rolls on between them, so the stems
 * are never joined. Places are percentages, so that the drawing fits any width and its text keeps its size.
 */
final class Chart {
    static final double NEARLY_FULL = 0.9;

    private static final int MAX_TICKS = 7;
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final List<Long> STEPS = Stream.of(
                    "1S", "2S", "5S", "15S", "30S", "1M", "2M", "5M", "15M", "30M", "1H", "2H", "3H", "6H", "12H",
                    "24H")
            .map(step -> Duration.parse("PT" + step).toMillis())
            .toList();

    private final double from;
    private final double span;

    Chart(long earliest, long latest) {
        double margin = Math.max(1000, ((double) latest - earliest) / 50);
        from = earliest - margin;
        span = latest + margin - from;
    }

    void draw(LimitUse use, Html html) {
        double highest = use.marks.stream()
                .mapToDouble(mark -> Math.max(mark.used(), mark.of()))
                .max()
                .orElse(0);
        double top = highest == 0 ? 1 : highest;
        html.add(
                "<div class=\"plot\"><svg role=\"img\" aria-label=\"{} over time; at its fullest, {}\">",
                use.name,
                Words.percent(use.peak.share()));
        levels(top, use.unit.equals("requests") ? 1 : 0, html);
        times(html);
        ceilings(use.marks, top, html);
        for (Mark mark : use.marks) {
            String x = x((double) mark.time());
            String y = Words.place(1 - mark.used() / top);
            html.add(
                    "<g class=\"{}\"><title>{}: {}</title><line x1=\"{}\" x2=\"{}\" y1=\"100%\" y2=\"{}\"/>"
                            + "<circle cx=\"{}\" cy=\"{}\" r=\"2.5\"/></g>",
                    mark.share() >= NEARLY_FULL ? "mark high" : "mark",
                    Words.time(mark.time()),
                    Words.percent(mark.share()),
                    x,
                    x,
                    y,
                    x,
                    y);
        }
        html.add("</svg></div>");
    }

    private static void levels(double top, double finest, Html html) {
        double power = Math.pow(10, Math.floor(Math.log10(top / 5)));
        double step = DoubleStream.of(power, 2 * power, 5 * power)
                .filter(size -> top / size <= 5)
                .findFirst()
                .orElse(10 * power);
        step = Math.max(step, finest);
        for (int i = 0; i * step <= top * 1.0001; i++) {
            String y = Words.place(1 - i * step / top);
            html.add(
                    "<line class=\"grid\" x2=\"100%\" y1=\"{}\" y2=\"{}\"/>"
                            + "<text class=\"level\" x=\"-8\" y=\"{}\" dy=\"4\">{}</text>",
                    y, y, y, Words.rough(i * step));
        }
    }

    private void times(Html html) {
        long step = STEPS.stream()
                .filter(size -> span / size < MAX_TICKS)
                .findFirst()
                .orElse((long) Math.ceil(span / MAX_TICKS / DAY) * DAY);
        DateTimeFormatter upper = Words.utc(step < 60_000 ? "HH:mm:ss" : step < DAY ? "HH:mm" : "d MMM");
        DateTimeFormatter lower = Words.utc(step < DAY ? "d MMM" : "uuuu");
        long first = (long) Math.ceil(from / step);
        for (int i = 0; i <= MAX_TICKS && (double) (first + i) * step <= from + span; i++) {
            Instant tick = Instant.ofEpochMilli((first + i) * step);
            String x = x((double) tick.toEpochMilli());
            html.add(
                    "<g class=\"{}\"><line class=\"grid\" x1=\"{}\" x2=\"{}\" y2=\"100%\"/>"
                            + "<text x=\"{}\" y=\"100%\" dy=\"18\">{}</text><text x=\"{}\" y=\"100%\" dy=\"32\">{}</text></g>",
                    i % 2 == 0 ? "tick" : "tick minor", x, x, x, upper.format(tick), x, lower.format(tick));
        }
    }

    /** Each amount of the limit, from the first charge that names it to the last. */
    private void ceilings(List<Mark> marks, double top, Html html) {
        int start = 0;
        for (int end = 1; end <= marks.size(); end++) {
            if (end == marks.size() || marks.get(end).of() != marks.get(start).of()) {
                String y = Words.place(1 - marks.get(start).of() / top);
                html.add(
                        "<line class=\"ceiling\" x1=\"{}\" x2=\"{}\" y1=\"{}\" y2=\"{}\"/>",
                        x(marks.get(start).time() - span / 100),
                        x(marks.get(end - 1).time() + span / 100),
                        y,
                        y);
                start = end;
            }
        }
    }

    private String x(double time) {
        return Words.place((time - from) / span);
    }
}
