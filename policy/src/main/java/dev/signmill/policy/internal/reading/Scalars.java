package dev.signmill.policy.internal.reading;

import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Allowance;
import dev.signmill.policy.internal.rules.Limit;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The forms of single values. Each throws {@code IllegalArgumentException} for any other text. */
public final class Scalars {
    private static final Pattern AMOUNT = Pattern.compile("\\d{1,78}(\\.\\d{1,78})?");
    private static final Pattern SPAN = Pattern.compile("(\\d{1,9}) ?([smhdw])");

    private Scalars() {}

    /** Of a caller, rule or the like: as a key's name, it is printable and short. */
    public static String name(String text) {
        String name = KeyNames.normalized(text);
        if (!KeyNames.isValid(name)) {
            throw new IllegalArgumentException(KeyNames.quoted(text)
                    + " cannot be a name; use 1 to 200 bytes of printable UTF-8, with no space at either end");
        }
        return name;
    }

    /** From whole units to base units, exactly. */
    static BigInteger amount(String text, int decimals) {
        if (!AMOUNT.matcher(text).matches()) {
            throw new IllegalArgumentException(KeyNames.quoted(text)
                    + " is not an amount; write digits with at most one point, such as 1000 or 0.25, and no unit");
        }
        BigDecimal units = new BigDecimal(text).movePointRight(decimals);
        if (units.stripTrailingZeros().scale() > 0) {
            throw new IllegalArgumentException(text + " has too many decimal places; the most is " + decimals);
        }
        return units.toBigIntegerExact();
    }

    static int count(String text, int least, int most) {
        int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
        if (number < least || number > most) {
            throw new IllegalArgumentException("give a whole number from " + least + " to " + most);
        }
        return number;
    }

    static BigInteger chainId(String text) {
        BigInteger id = text.matches("\\d{1,77}")
                ? new BigInteger(text)
                : text.matches("0x\\p{XDigit}{1,64}") ? new BigInteger(text.substring(2), 16) : BigInteger.ZERO;
        if (id.signum() == 0) {
            throw new IllegalArgumentException("give a whole number above 0; Ethereum's main network is 1");
        }
        return id;
    }

    /** Such as {@code 90s}, {@code 30m}, {@code 24h}, {@code 7d} or {@code 2w}. */
    public static Duration span(String text) {
        Matcher span = SPAN.matcher(text);
        Duration time = Duration.ZERO;
        if (span.matches()) {
            long[] seconds = {1, 60, 3600, 86_400, 604_800};
            time = Duration.ofSeconds(Long.parseLong(span.group(1)) * seconds["smhdw".indexOf(span.group(2))]);
        }
        if (time.isZero() || time.compareTo(Limit.LONGEST) > 0) {
            throw new IllegalArgumentException("give a time from 1s to 366d, such as 90s, 30m, 24h or 7d");
        }
        return time;
    }

    /** It never shows the text, which may be the very token. */
    static String sha256(String text) {
        String digits = text.replace(":", "").toLowerCase(Locale.ROOT);
        if (!digits.matches("[0-9a-f]{64}")) {
            throw new IllegalArgumentException(
                    "give a SHA-256 as 64 hex digits; 'signmill token' makes a token and its hash");
        }
        return digits;
    }

    static String selector(String text) {
        if (!text.matches("0x\\p{XDigit}{8}") && !text.equals(Allowance.Calls.NO_SELECTOR)) {
            throw new IllegalArgumentException(
                    "name each function by 0x and 8 hex digits, or write none for data of under four bytes; there is no any");
        }
        return text.toLowerCase(Locale.ROOT);
    }

    /** By the name that it prints, in any case. */
    static <E extends Enum<E>> E choice(String text, List<E> choices) {
        return choices.stream()
                .filter(choice -> choice.toString().equalsIgnoreCase(text))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("give one of " + choices));
    }
}
