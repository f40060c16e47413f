package dev.signmill.crypto.internal.encoding;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The two checksummed base-32 encodings of BIP-173 and BIP-350, which differ in one constant. */
public enum Bech32 {
    BECH32(1),
    BECH32M(0x2bc830a3);

    private static final String DIGITS = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private static final int[] GENERATOR = {0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3};
    private static final int LONGEST = 90;
    private static final int CHECKSUM = 6;

    private final int residue;

    Bech32(int residue) {
        this.residue = residue;
    }

    /** A prefix in lower case, and digits of five bits. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Decoded(Bech32 variant, String prefix, byte[] digits) {}

    /** The text for a lower-case prefix and digits of five bits. */
    public String encode(String prefix, byte[] digits) {
        byte[] whole = Arrays.copyOf(digits, digits.length + CHECKSUM);
        int checksum = remainder(prefix, whole) ^ residue;
        for (int i = 1; i <= CHECKSUM; i++, checksum >>>= 5) {
            whole[whole.length - i] = (byte) (checksum & 31);
        }
        StringBuilder text = new StringBuilder(prefix).append('1');
        for (byte digit : whole) {
            text.append(DIGITS.charAt(digit));
        }
        return text.toString();
    }

    /** Empty unless the text is in one case and has the checksum of either variant. */
    public static Optional<Decoded> decode(String text) {
        return decode(text, LONGEST);
    }

    /** The same, for a format that allows more than 90 characters. */
    public static Optional<Decoded> decode(String text, int longest) {
        if (text.length() > longest || text.chars().anyMatch(c -> c <= ' ' || c > '~')) {
            return Optional.empty();
        }
        String lower = text.toLowerCase(Locale.ROOT);
        int separator = lower.lastIndexOf('1');
        boolean oneCase = text.equals(lower) || text.equals(text.toUpperCase(Locale.ROOT));
        if (!oneCase || separator < 1 || lower.length() - separator <= CHECKSUM) {
            return Optional.empty();
        }
        byte[] whole = new byte[lower.length() - separator - 1];
        for (int i = 0; i < whole.length; i++) {
            whole[i] = (byte) DIGITS.indexOf(lower.charAt(separator + 1 + i));
            if (whole[i] < 0) {
                return Optional.empty();
            }
        }
        String prefix = lower.substring(0, separator);
        int remainder = remainder(prefix, whole);
        return Arrays.stream(values())
                .filter(variant -> variant.residue == remainder)
                .findFirst()
                .map(variant -> new Decoded(variant, prefix, Arrays.copyOf(whole, whole.length - CHECKSUM)));
    }

    /** Bytes as digits of five bits, the last padded with zeros. */
    public static byte[] toDigits(byte[] bytes) {
        return regroup(bytes, 8, 5, (bytes.length * 8 + 4) / 5);
    }

    /** Empty unless {@link #toDigits} gives just these digits: so no spare digit, and no bit set in the padding. */
    public static Optional<byte[]> toBytes(byte[] digits) {
        byte[] bytes = regroup(digits, 5, 8, digits.length * 5 / 8);
        return Arrays.equals(toDigits(bytes), digits) ? Optional.of(bytes) : Optional.empty();
    }

    private static byte[] regroup(byte[] groups, int from, int to, int count) {
        byte[] result = new byte[count];
        for (int bit = 0; bit < Math.min(groups.length * from, count * to); bit++) {
            int value = (groups[bit / from] >> (from - 1 - bit % from)) & 1;
            result[bit / to] |= (byte) (value << (to - 1 - bit % to));
        }
        return result;
    }

    private static int remainder(String prefix, byte[] digits) {
        int remainder = 1;
        for (int i = 0; i < prefix.length(); i++) {
            remainder = step(remainder, prefix.charAt(i) >> 5);
        }
        remainder = step(remainder, 0);
        for (int i = 0; i < prefix.length(); i++) {
            remainder = step(remainder, prefix.charAt(i) & 31);
        }
        for (byte digit : digits) {
            remainder = step(remainder, digit);
        }
        return remainder;
    }

    private static int step(int remainder, int digit) {
        int next = ((remainder & 0x1ffffff) << 5) ^ digit;
        for (int i = 0; i < GENERATOR.length; i++) {
            next ^= GENERATOR[i] & -((remainder >>> (25 + i)) & 1);
        }
        return next;
    }
}
