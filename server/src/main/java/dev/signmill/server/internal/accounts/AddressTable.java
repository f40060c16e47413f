package dev.signmill.server.internal.accounts;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Names by 32 bits of their address, in a few large arrays: about 50 bytes a key, and nothing for the collector to trace.
 * It only grows, so what it gives are candidates, to be checked against the store. Thread-safe.
 */
final class AddressTable {
    private final Slots byAddress = new Slots();

    /** Tells which keys are in already, as computing an address costs far more than reading a key. */
    private final Slots byPublicKey = new Slots();

    /** Each name after a byte with its length. No name starts at 0, so that an empty slot is 0. */
    private byte[] names = new byte[1 << 10];

    private int end = 1;

    synchronized boolean has(String name, byte[] publicKey) {
        return find(byPublicKey, publicKey).contains(name);
    }

    /** A name has at most 200 bytes. */
    synchronized void add(String name, byte[] publicKey, byte[] address) {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        if (end + 1 + text.length > names.length) {
            names = Arrays.copyOf(names, Math.addExact(names.length, names.length / 2));
        }
        names[end] = (byte) text.length;
        System.arraycopy(text, 0, names, end + 1, text.length);
        byAddress.add(((long) tag(address) << 32) | end);
        byPublicKey.add(((long) tag(publicKey) << 32) | end);
        end += 1 + text.length;
    }

    synchronized List<String> candidates(byte[] address) {
        return find(byAddress, address);
    }

    private List<String> find(Slots table, byte[] wanted) {
        int tag = tag(wanted);
        long[] slots = table.slots;
        List<String> found = new ArrayList<>(1);
        for (int at = tag & (slots.length - 1); slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
            if ((int) (slots[at] >> 32) == tag) {
                int name = (int) slots[at];
                found.add(new String(names, name + 1, Byte.toUnsignedInt(names[name]), StandardCharsets.UTF_8));
            }
        }
        return found;
    }

    /** From the middle, which vanity addresses leave random. */
    private static int tag(byte[] bytes) {
        return ByteBuffer.wrap(bytes).getInt(10);
    }

    /** Open addressing. A slot holds a tag above the place of a name. */
    private static final class Slots {
        long[] slots = new long[64];
        private int count;

        void add(long slot) {
            if (++count > slots.length / 4 * 3) {
                long[] old = slots;
                slots = new long[2 * old.length];
                Arrays.stream(old).filter(held -> held != 0).forEach(this::place);
            }
            place(slot);
        }

        private void place(long slot) {
            int at = (int) (slot >> 32) & (slots.length - 1);
            while (slots[at] != 0) {
                at = (at + 1) & (slots.length - 1);
            }
            slots[at] = slot;
        }
    }
}
