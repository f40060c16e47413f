package dev.signmill.crypto;

import java.util.Arrays;
import java.util.Optional;

/** An ECDSA signature as a DER sequence of two integers, to and from its 64 compact bytes. */
final class Der {
    private static final byte SEQUENCE = 0x30;
    private static final byte INTEGER = 0x02;
    private static final int LONGEST = 72;

    private Der() {}

    static byte[] encode(byte[] compact) {
        byte[] der = new byte[LONGEST];
        int at = 2;
        for (int end = Bytes.SIZE; end <= compact.length; end += Bytes.SIZE) {
            int start = end - Bytes.SIZE;
            while (start < end - 1 && compact[start] == 0) {
                start++;
            }
            int length = end - start + (compact[start] < 0 ? 1 : 0);
            der[at] = INTEGER;
            der[at + 1] = (byte) length;
            at += 2 + length;
            System.arraycopy(compact, start, der, at - (end - start), end - start);
        }
        der[0] = SEQUENCE;
        der[1] = (byte) (at - 2);
        return Arrays.copyOf(der, at);
    }

    /** DER has one encoding for each value: so find the numbers, and accept only what they encode back to. */
    static Optional<byte[]> decode(byte[] der) {
        byte[] compact = new byte[EcdsaSignature.SIZE];
        int at = 2;
        for (int end = Bytes.SIZE; end <= compact.length; end += Bytes.SIZE) {
            int length = at + 1 < der.length ? der[at + 1] : -1;
            at += 2 + length;
            if (length < 0 || at > der.length) {
                return Optional.empty();
            }
            int kept = Math.min(length, Bytes.SIZE);
            System.arraycopy(der, at - kept, compact, end - kept, kept);
        }
        return Arrays.equals(encode(compact), der) ? Optional.of(compact) : Optional.empty();
    }
}
