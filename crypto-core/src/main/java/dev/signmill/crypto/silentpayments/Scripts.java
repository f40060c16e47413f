package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.internal.encoding.Ripemd160;
import dev.signmill.crypto.internal.protocol.Hashing;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which inputs count towards the shared secret, and where their public keys stand. All of it is public. */
final class Scripts {
    private static final int KEY = 33;
    private static final int HASH = 20;
    private static final int OP_1 = 0x51;
    private static final int OP_16 = 0x60;
    private static final int ANNEX = 0x50;

    /** BIP-341's H, whose logarithm nobody knows: as an internal key, it shows that the sender has no key for the coin. */
    private static final String NO_KEY = "50929b74c1a04954b78b4b6035e97a5e078a5a0f28ec96d547bfee9ace803ac0";

    enum Kind {
        P2TR,
        P2WPKH,
        P2SH,
        P2PKH,

        /** SegWit from version 2 on. A transaction that spends one is left to later versions of the protocol. */
        FUTURE,
        OTHER
    }

    private Scripts() {}

    static Kind kindOf(byte[] script) {
        int size = script.length;
        if (size >= 4 && size <= 42 && script[1] == size - 2) {
            if (script[0] == 0 && size == 2 + HASH) {
                return Kind.P2WPKH;
            }
            if (script[0] == OP_1 && size == 34) {
                return Kind.P2TR;
            }
            if (script[0] > OP_1 && script[0] <= OP_16) {
                return Kind.FUTURE;
            }
        }
        if (size == 23 && is(script, 0, 0xa9, HASH) && is(script, 22, 0x87)) {
            return Kind.P2SH;
        }
        return size == 25 && is(script, 0, 0x76, 0xa9, HASH) && is(script, 23, 0x88, 0xac) ? Kind.P2PKH : Kind.OTHER;
    }

    /** The 33 bytes that may be an input's key; null if it has none that counts. */
    static byte @Nullable [] keyOf(byte[] spent, byte[] scriptSig, List<byte[]> witness) {
        return switch (kindOf(spent)) {
            case P2TR -> witness.isEmpty() || hasNoKeyPath(witness) ? null : evenKeyOf(spent);
            case P2WPKH -> lastIfKey(witness);
            case P2SH -> scriptSig.length == 23 && is(scriptSig, 1, 0, HASH) ? lastIfKey(witness) : null;
            case P2PKH -> keyAnywhereIn(scriptSig, spent);
            case FUTURE, OTHER -> null;
        };
    }

    /** Whether a receiver will find this very key in a spend of the script; for Taproot, it or its negation. */
    static boolean isLockedTo(byte[] script, NonZeroPoint key) {
        return switch (kindOf(script)) {
            case P2TR -> Arrays.equals(script, taproot(key));
            case P2WPKH -> holds(script, 2, key.toBytes());
            case P2SH -> holds(script, 2, Hashing.concat(new byte[] {0, HASH}, hash160(key.toBytes())));
            case P2PKH -> holds(script, 3, key.toBytes());
            case FUTURE, OTHER -> false;
        };
    }

    static byte[] taproot(NonZeroPoint outputKey) {
        return Hashing.concat(new byte[] {OP_1, 32}, outputKey.toXOnly());
    }

    /** A Taproot output's key, compressed. */
    static byte[] evenKeyOf(byte[] taproot) {
        byte[] key = Arrays.copyOfRange(taproot, 1, 1 + KEY);
        key[0] = 2;
        return key;
    }

    private static boolean hasNoKeyPath(List<byte[]> witness) {
        byte[] last = witness.get(witness.size() - 1);
        int items = witness.size() - (witness.size() > 1 && last.length > 0 && last[0] == ANNEX ? 1 : 0);
        byte[] control = witness.get(items - 1);
        return items > 1
                && control.length >= KEY
                && HexFormat.of().formatHex(control, 1, KEY).equals(NO_KEY);
    }

    private static byte @Nullable [] lastIfKey(List<byte[]> witness) {
        return witness.isEmpty() || witness.get(witness.size() - 1).length != KEY
                ? null
                : witness.get(witness.size() - 1).clone();
    }

    /** Anyone may pad a scriptSig, so the key is known by its hash. Unpadded, it is at the end. */
    private static byte @Nullable [] keyAnywhereIn(byte[] scriptSig, byte[] spent) {
        for (int from = scriptSig.length - KEY; from >= 0; from--) {
            if ((scriptSig[from] & ~1) == 2) {
                byte[] key = Arrays.copyOfRange(scriptSig, from, from + KEY);
                if (holds(spent, 3, key)) {
                    return key;
                }
            }
        }
        return null;
    }

    private static boolean holds(byte[] script, int from, byte[] hashed) {
        return Arrays.equals(script, from, from + HASH, hash160(hashed), 0, HASH);
    }

    private static byte[] hash160(byte[] bytes) {
        return Ripemd160.of(Hashing.sha256(bytes));
    }

    private static boolean is(byte[] script, int from, int... bytes) {
        for (int i = 0; i < bytes.length; i++) {
            if (script[from + i] != (byte) bytes[i]) {
                return false;
            }
        }
        return true;
    }
}
