package dev.signmill.chains.internal.bitcoin.script;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import java.util.Arrays;
import java.util.List;

/** Writes and recognizes the standard output scripts. */
public final class Scripts {
    /** Consensus: the most that a script may push. */
    public static final int LONGEST_REDEEM_SCRIPT = 520;

    static final int OP_PUSHDATA1 = 0x4c;
    static final int OP_PUSHDATA2 = 0x4d;
    static final int OP_PUSHDATA4 = 0x4e;

    /** OP_1 to OP_16 are this plus their number. */
    static final int OP_NUMBER = 0x50;

    static final int OP_NUMEQUAL = 0x9c;
    static final int OP_CODESEPARATOR = 0xab;
    static final int OP_CHECKSIG = 0xac;
    static final int OP_CHECKMULTISIG = 0xae;
    static final int OP_CHECKSIGADD = 0xba;

    private static final int OP_DUP = 0x76;
    private static final int OP_EQUAL = 0x87;
    private static final int OP_EQUALVERIFY = 0x88;
    private static final int OP_HASH160 = 0xa9;

    private Scripts() {}

    public static byte[] p2pk(byte[] key) {
        return new ByteWriter(key.length + 2).sized(key).int8(OP_CHECKSIG).toBytes();
    }

    public static byte[] p2pkh(byte[] keyHash) {
        ByteWriter out = new ByteWriter(25).int8(OP_DUP).int8(OP_HASH160).sized(keyHash);
        return out.int8(OP_EQUALVERIFY).int8(OP_CHECKSIG).toBytes();
    }

    public static byte[] p2sh(byte[] scriptHash) {
        return new ByteWriter(23)
                .int8(OP_HASH160)
                .sized(scriptHash)
                .int8(OP_EQUAL)
                .toBytes();
    }

    public static byte[] witness(int version, byte[] program) {
        return new ByteWriter(34)
                .int8(version == 0 ? 0 : OP_NUMBER + version)
                .sized(program)
                .toBytes();
    }

    public static boolean isP2pkh(byte[] script) {
        return script.length == 25 && Arrays.equals(script, p2pkh(keyHash(script)));
    }

    public static boolean isP2sh(byte[] script) {
        return script.length == 23 && Arrays.equals(script, p2sh(scriptHash(script)));
    }

    public static boolean isP2wpkh(byte[] script) {
        return script.length == 22 && witnessVersion(script) == 0;
    }

    public static boolean isP2wsh(byte[] script) {
        return script.length == 34 && witnessVersion(script) == 0;
    }

    public static boolean isP2tr(byte[] script) {
        return script.length == 34 && witnessVersion(script) == 1;
    }

    /** 0 to 16, or -1 if the script is no witness program. */
    public static int witnessVersion(byte[] script) {
        if (script.length < 4 || script.length > 42 || script[1] != script.length - 2) {
            return -1;
        }
        int version = script[0] - OP_NUMBER;
        return script[0] == 0 ? 0 : version >= 1 && version <= 16 ? version : -1;
    }

    /** Of a P2PKH script. */
    public static byte[] keyHash(byte[] script) {
        return Arrays.copyOfRange(script, 3, 23);
    }

    /** Of a P2SH script. */
    public static byte[] scriptHash(byte[] script) {
        return Arrays.copyOfRange(script, 2, 22);
    }

    /** Of a witness script. */
    public static byte[] program(byte[] script) {
        return Arrays.copyOfRange(script, 2, script.length);
    }

    /** Whether the bytes have the length and prefix of a compressed or uncompressed key. */
    public static boolean looksLikeKey(byte[] bytes) {
        return bytes.length == 33 ? bytes[0] == 2 || bytes[0] == 3 : bytes.length == 65 && bytes[0] == 4;
    }

    /** A scriptSig that pushes signatures, keys and scripts, each under 65,536 bytes. */
    public static byte[] pushing(List<byte[]> items) {
        ByteWriter out = new ByteWriter(110);
        for (byte[] item : items) {
            if (item.length >= OP_PUSHDATA1) {
                out.int8(item.length > 0xff ? OP_PUSHDATA2 : OP_PUSHDATA1);
            }
            out.number(item.length, item.length > 0xff ? 2 : 1).put(item);
        }
        return out.toBytes();
    }
}
