package dev.signmill.chains.internal.encoding;

import java.util.Optional;

/** The eight characters after the {@code #} of an output descriptor (BIP-380). Its time depends on the text. */
public final class DescriptorChecksum {
    /** In three groups of 32. A character counts as its place in its group, and every three groups as one more digit. */
    private static final String CHARACTERS = "0123456789()[],'/*abcdefgh@:$%{}"
            + "IJKLMNOPQRSTUVWXYZ&+-.;<=>?!^_|~"
            + "ijklmnopqrstuvwxyzABCDEFGH`#\"\\ ";

    private static final String DIGITS = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private static final long[] GENERATOR = {0xf5dee51989L, 0xa9fdca3312L, 0x1bab10e32dL, 0x3706b1677aL, 0x644d626ffdL};
    private static final int LENGTH = 8;

    private DescriptorChecksum() {}

    /** A descriptor, which is printable ASCII, with its checksum after it. */
    public static String append(String descriptor) {
        return descriptor + "#"
                + of(descriptor).orElseThrow(() -> new IllegalArgumentException("a descriptor is printable ASCII"));
    }

    /** The descriptor without its checksum, which it need not have. Empty for a wrong checksum or character. */
    public static Optional<String> strip(String text) {
        int mark = text.indexOf('#');
        String descriptor = mark < 0 ? text : text.substring(0, mark);
        return of(descriptor)
                .filter(checksum -> mark < 0 || checksum.equals(text.substring(mark + 1)))
                .map(checksum -> descriptor);
    }

    private static Optional<String> of(String descriptor) {
        long remainder = 1;
        int groups = 0;
        for (int i = 0; i < descriptor.length(); i++) {
            int place = CHARACTERS.indexOf(descriptor.charAt(i));
            if (place < 0) {
                return Optional.empty();
            }
            remainder = step(remainder, place % 32);
            groups = 3 * groups + place / 32;
            if (i % 3 == 2 || i == descriptor.length() - 1) {
                remainder = step(remainder, groups);
                groups = 0;
            }
        }
        for (int i = 0; i < LENGTH; i++) {
            remainder = step(remainder, 0);
        }
        StringBuilder checksum = new StringBuilder();
        for (int shift = 5 * (LENGTH - 1); shift >= 0; shift -= 5) {
            checksum.append(DIGITS.charAt((int) ((remainder ^ 1) >>> shift) & 31));
        }
        return Optional.of(checksum.toString());
    }

    private static long step(long remainder, int digit) {
        long next = ((remainder & 0x7ffffffffL) << 5) ^ digit;
        for (int i = 0; i < GENERATOR.length; i++) {
            next ^= GENERATOR[i] & -((remainder >>> (35 + i)) & 1);
        }
        return next;
    }
}
