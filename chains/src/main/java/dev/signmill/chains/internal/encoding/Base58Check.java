package dev.signmill.chains.internal.encoding;

import java.util.Arrays;
import java.util.Optional;

/** Base58 with four bytes of double SHA-256 at the end. For addresses only: its time depends on the bytes. */
public final class Base58Check {
    /** Decoding is quadratic, and no address comes near this. */
    private static final int LONGEST = 512;

    private static final String DIGITS = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
    private static final int CHECKSUM = 4;

    private Base58Check() {}

    /** The text of a payload, which begins with its version byte. */
    public static String encode(byte[] payload) {
        byte[] whole = Arrays.copyOf(payload, payload.length + CHECKSUM);
        System.arraycopy(new BitcoinHashes().sha256Twice(payload), 0, whole, payload.length, CHECKSUM);
        return toBase58(whole);
    }

    /** The payload with its version byte. Empty for a wrong character or checksum. */
    public static Optional<byte[]> decode(String text) {
        return fromBase58(text).filter(whole -> whole.length >= CHECKSUM).flatMap(whole -> {
            byte[] payload = Arrays.copyOf(whole, whole.length - CHECKSUM);
            byte[] hash = new BitcoinHashes().sha256Twice(payload);
            return Arrays.equals(hash, 0, CHECKSUM, whole, payload.length, whole.length)
                    ? Optional.of(payload)
                    : Optional.empty();
        });
    }

    static String toBase58(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        for (byte digit : rebase(bytes, 256, 58)) {
            text.append(DIGITS.charAt(digit));
        }
        return text.toString();
    }

    static Optional<byte[]> fromBase58(String text) {
        if (text.length() > LONGEST) {
            return Optional.empty();
        }
        byte[] digits = new byte[text.length()];
        for (int i = 0; i < digits.length; i++) {
            digits[i] = (byte) DIGITS.indexOf(text.charAt(i));
            if (digits[i] < 0) {
                return Optional.empty();
            }
        }
        return Optional.of(rebase(digits, 58, 256));
    }

    /** The same big-endian number in another base, with as many leading zeros. */
    private static byte[] rebase(byte[] digits, int from, int to) {
        int zeros = 0;
        while (zeros < digits.length && digits[zeros] == 0) {
            zeros++;
        }
        byte[] result = new byte[2 * digits.length];
        int start = result.length;
        for (byte digit : digits) {
            int carry = Byte.toUnsignedInt(digit);
            int at = result.length;
            while (at > start || carry != 0) {
                carry += from * Byte.toUnsignedInt(result[--at]);
                result[at] = (byte) (carry % to);
                carry /= to;
            }
            start = at;
        }
        return Arrays.copyOfRange(result, start - zeros, result.length);
    }
}
