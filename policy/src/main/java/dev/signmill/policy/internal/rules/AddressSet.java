package dev.signmill.policy.internal.rules;

import dev.signmill.chains.Address;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Addresses of one chain, packed: a million take about 30 MB in two arrays. Only its reader adds, before it is shared. */
public final class AddressSet {
    /** Each address, after a byte with its length. */
    private byte[] packed = new byte[64];

    private int used;

    /** Where an address starts, after its length; 0 for none. At most half are taken. */
    private int[] slots = new int[4];

    private int size;

    public void add(Address address) {
        byte[] bytes = address.toBytes();
        if (slots[slotOf(bytes)] != 0) {
            return;
        }
        if (2 * ++size > slots.length) {
            grow();
        }
        if (used + 1 + bytes.length > packed.length) {
            packed = Arrays.copyOf(packed, used + used / 2 + 64);
        }
        packed[used++] = (byte) bytes.length;
        System.arraycopy(bytes, 0, packed, used, bytes.length);
        slots[slotOf(bytes)] = used;
        used += bytes.length;
    }

    private void grow() {
        int[] old = slots;
        slots = new int[2 * old.length];
        for (int start : old) {
            if (start != 0) {
                slots[slotOf(at(start))] = start;
            }
        }
    }

    private byte[] at(int start) {
        return Arrays.copyOfRange(packed, start, start + packed[start - 1]);
    }

    /** Where it is, or would go. */
    private int slotOf(byte[] bytes) {
        long hash = 0;
        for (byte b : bytes) {
            hash = (hash + b) * 0x9E3779B97F4A7C15L;
        }
        for (int slot = (int) (hash >>> 32); ; slot++) {
            slot &= slots.length - 1;
            int start = slots[slot];
            if (start == 0 || Arrays.equals(packed, start, start + packed[start - 1], bytes, 0, bytes.length)) {
                return slot;
            }
        }
    }

    public boolean has(Address address) {
        return slots[slotOf(address.toBytes())] != 0;
    }

    public int size() {
        return size;
    }

    /** Each one's bytes, which are equal by their content. */
    List<ByteBuffer> members() {
        return Arrays.stream(slots)
                .filter(start -> start != 0)
                .mapToObj(start -> ByteBuffer.wrap(at(start)))
                .toList();
    }
}
