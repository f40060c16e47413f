package dev.signmill.chains.internal.bitcoin.script;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One instruction of a script, and the bytes that it pushes, if any. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Step(int opcode, byte[] data) {
    private static final byte[] NO_DATA = {};

    /** Shared, so that a long script of plain opcodes costs little memory. */
    private static final Step[] PLAIN = new Step[256];

    static {
        Arrays.setAll(PLAIN, opcode -> new Step(opcode, NO_DATA));
    }

    /** The steps of a script. None if a push runs past its end, since such a script cannot be satisfied. */
    public static List<Step> of(byte[] script) {
        List<Step> steps = new ArrayList<>();
        int at = 0;
        while (at < script.length) {
            int opcode = script[at++] & 0xff;
            if (opcode == 0 || opcode > Scripts.OP_PUSHDATA4) {
                steps.add(PLAIN[opcode]);
                continue;
            }
            int sizeBytes = opcode < Scripts.OP_PUSHDATA1 ? 0 : 1 << (opcode - Scripts.OP_PUSHDATA1);
            long size = sizeBytes == 0 ? opcode : 0;
            for (int i = 0; i < sizeBytes && at + i < script.length; i++) {
                size |= (script[at + i] & 0xffL) << (8 * i);
            }
            at += sizeBytes;
            if (size > script.length - at) {
                return List.of();
            }
            steps.add(new Step(opcode, Arrays.copyOfRange(script, at, at + (int) size)));
            at += (int) size;
        }
        return steps;
    }

    public boolean isCodeSeparator() {
        return opcode == Scripts.OP_CODESEPARATOR;
    }

    /** The positive number below 32,768 that this pushes in the shortest way; otherwise 0. */
    int count() {
        if (opcode > Scripts.OP_NUMBER && opcode <= Scripts.OP_NUMBER + 16) {
            return opcode - Scripts.OP_NUMBER;
        }
        int value = opcode == 1 ? data[0] : opcode == 2 ? (data[1] << 8) | (data[0] & 0xff) : 0;
        return value > (opcode == 1 ? 16 : 127) ? value : 0;
    }

    /** Writes what {@link #count} reads. */
    static ByteWriter writeCount(ByteWriter out, int count) {
        int size = count > 127 ? 2 : 1;
        return count <= 16
                ? out.int8(Scripts.OP_NUMBER + count)
                : out.int8(size).number(count, size);
    }

    /** Whether this pushes so many bytes, fewer than 76, in the shortest way. */
    boolean pushes(int size) {
        return opcode == size && data.length == size;
    }
}
