package dev.signmill.cli.audit.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** How full one limit was at its charges. Time is cut into cells, which widen as needed; each keeps its fullest moment. */
final class LimitUse {
    static final int MAX_MARKS = 160;

    final String name;
    final String unit;
    final String per;

    /** In the order of time. Each is one record's own reading, never a mean. */
    final List<Mark> marks = new ArrayList<>();

    long charges;
    BigDecimal added = BigDecimal.ZERO;
    Reading peak = Reading.NONE;
    Reading last = Reading.NONE;

    private long cellMillis = 1;

    /** Exact, for the page's figures. */
    record Reading(long time, BigDecimal used, BigDecimal of, double share) {
        static final Reading NONE = new Reading(0, BigDecimal.ZERO, BigDecimal.ZERO, -1);
    }

    /** Rounded, for drawing. */
    record Mark(long time, double used, double of) {
        /** Above 1 after a limit has been lowered. A limit of 0 is always full. */
        double share() {
            return of == 0 ? 1 : used / of;
        }
    }

    LimitUse(String name, String unit, String per) {
        this.name = name;
        this.unit = unit;
        this.per = per;
    }

    void add(long time, BigDecimal amount, BigDecimal used, BigDecimal of) {
        Mark mark = new Mark(time, used.doubleValue(), of.doubleValue());
        charges++;
        added = added.add(amount);
        last = new Reading(time, used, of, mark.share());
        peak = last.share >= peak.share ? last : peak;
        place(mark);
        while (marks.size() > MAX_MARKS) {
            List<Mark> finer = List.copyOf(marks);
            marks.clear();
            cellMillis *= 2;
            finer.forEach(this::place);
        }
    }

    /** At the end, unless the clock has been set back. */
    private void place(Mark mark) {
        int at = marks.size();
        while (at > 0 && cellOf(marks.get(at - 1)) > cellOf(mark)) {
            at--;
        }
        if (at == 0 || cellOf(marks.get(at - 1)) != cellOf(mark)) {
            marks.add(at, mark);
        } else if (mark.share() >= marks.get(at - 1).share()) {
            marks.set(at - 1, mark);
        }
    }

    private long cellOf(Mark mark) {
        return Math.floorDiv(mark.time, cellMillis);
    }
}
