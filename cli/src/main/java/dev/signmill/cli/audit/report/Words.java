package dev.signmill.cli.audit.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Numbers, times and others' texts, as the page shows them in any locale. */
final class Words {
    /** No name that a signer accepts is longer. */
    private static final int MAX_NAME = 200;

    private static final int MAX_REASON = 1000;
    private static final DateTimeFormatter TIME = utc("uuuu-MM-dd HH:mm:ss");

    private Words() {}

    static String name(String text) {
        return cut(text, MAX_NAME);
    }

    static String reason(String text) {
        return cut(text, MAX_REASON);
    }

    private static String cut(String text, int most) {
        return text.length() <= most
                ? text
                : text.substring(0, Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most) + "…";
    }

    static DateTimeFormatter utc(String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneOffset.UTC);
    }

    static String time(long millis) {
        return TIME.format(Instant.ofEpochMilli(millis));
    }

    static String count(long count) {
        return amount(BigDecimal.valueOf(count));
    }

    static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** Exact, with commas between thousands. */
    static String amount(BigDecimal amount) {
        StringBuilder text = new StringBuilder(amount.stripTrailingZeros().toPlainString());
        int point = text.indexOf(".");
        for (int at = (point < 0 ? text.length() : point) - 3; at > 0; at -= 3) {
            text.insert(at, ',');
        }
        return text.toString();
    }

    /** Short, for an axis. */
    static String rough(double number) {
        BigDecimal rounded = new BigDecimal(number, new MathContext(3)).stripTrailingZeros();
        if (number >= 1e15 || (number > 0 && number < 1e-4)) {
            return rounded.toString();
        }
        int thousands = number < 1e4 ? 0 : Math.min(4, (rounded.precision() - rounded.scale() - 1) / 3);
        return amount(rounded.movePointLeft(3 * thousands))
                + " kMBT".substring(thousands, thousands + 1).strip();
    }

    /** Rounded down, so that what has room left is not called full. */
    static String percent(double share) {
        return share > 0 && share < 0.01
                ? "under 1%"
                : amount(BigDecimal.valueOf(share).movePointRight(2).setScale(0, RoundingMode.DOWN)) + "%";
    }

    /** A share of the width or the height of a drawing. */
    static String place(double share) {
        return Math.round(share * 10_000) / 100.0 + "%";
    }
}
