package dev.signmill.cli.audit.report;

import dev.signmill.policy.internal.records.Recorded;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the page says of the records so far. Whatever is past a bound is still counted. One thread at a time. */
final class Summary {
    /** As many as one policy can have. */
    static final int MAX_LIMITS = 10_000;

    static final int MAX_CALLERS = 1000;
    static final int MAX_EXAMPLES = 10;

    /** Several times the number of error codes. */
    private static final int MAX_CAUSES = 64;

    final Map<List<String>, LimitUse> limits = new HashMap<>();
    final Map<String, Cause> causes = new TreeMap<>();
    final Map<String, CallerTotals> callers = new TreeMap<>();
    final CallerTotals otherCallers = new CallerTotals();
    long chargesLeftOut;
    long signed;
    long refused;

    /** In milliseconds. A clock can be set back, so these need not be of the first and the last record. */
    long earliest = Long.MAX_VALUE;

    long latest = Long.MIN_VALUE;

    /** A batch's records share their time, which is slow to parse. */
    private String timeText = "none yet";

    private long time;

    /** A refusal, with its texts cut short. */
    record Example(long seq, long time, String id, String caller, String key, String reason) {}

    /** The refusals with one error code. */
    static final class Cause {
        long count;
        final Deque<Example> newestFirst = new ArrayDeque<>();
    }

    void add(Recorded record) throws IOException {
        try {
            count(record);
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
            throw new IOException("record " + record.seq + " has a time or a charge that no signer writes;"
                    + " check the log with 'signmill audit verify --since'");
        }
    }

    private void count(Recorded record) {
        if (!record.time.equals(timeText)) {
            time = Instant.parse(record.time).toEpochMilli();
            timeText = record.time;
            earliest = Math.min(earliest, time);
            latest = Math.max(latest, time);
        }
        String caller = Words.name(record.caller);
        CallerTotals totals = callers.size() < MAX_CALLERS
                ? callers.computeIfAbsent(caller, name -> new CallerTotals())
                : callers.getOrDefault(caller, otherCallers);
        if (record.decision.equals(Recorded.SIGNED)) {
            signed++;
            totals.addSigned(record);
            record.charges.forEach(this::charge);
        } else {
            refused++;
            totals.refused++;
            refuse(record, caller);
        }
    }

    /** A name that comes to mean another asset or window is another limit. */
    private void charge(Map<String, String> charge) {
        List<String> identity = List.of(text(charge, "limit"), text(charge, "unit"), text(charge, "per"));
        LimitUse use = limits.size() < MAX_LIMITS
                ? limits.computeIfAbsent(identity, names -> new LimitUse(names.get(0), names.get(1), names.get(2)))
                : limits.get(identity);
        if (use == null) {
            chargesLeftOut++;
        } else {
            use.add(time, number(charge, "added"), number(charge, "used"), number(charge, "of"));
        }
    }

    private static String text(Map<String, String> charge, String member) {
        return Words.name(charge.getOrDefault(member, ""));
    }

    /** An exponent could make a short text a huge number. */
    private static BigDecimal number(Map<String, String> charge, String member) {
        String text = text(charge, member);
        if (text.indexOf('e') >= 0 || text.indexOf('E') >= 0 || text.startsWith("-")) {
            throw new IllegalArgumentException();
        }
        return new BigDecimal(text);
    }

    private void refuse(Recorded record, String caller) {
        String code = Words.name(record.decision);
        Cause cause = causes.computeIfAbsent(
                causes.size() < MAX_CAUSES || causes.containsKey(code) ? code : "other", name -> new Cause());
        cause.count++;
        if (cause.newestFirst.size() == MAX_EXAMPLES) {
            cause.newestFirst.removeLast();
        }
        cause.newestFirst.addFirst(new Example(
                record.seq, time, Words.name(record.id), caller, Words.name(record.key), Words.reason(record.reason)));
    }
}
