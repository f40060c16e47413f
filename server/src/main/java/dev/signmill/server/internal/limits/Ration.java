package dev.signmill.server.internal.limits;

import java.util.HashMap;
import java.util.Map;

/**
 * An amount that callers share. One gets more only while it would then hold no more than is free. So the first gets at
 * most half, the next half of the rest, and a newcomer finds room. Thread-safe.
 */
public final class Ration {
    private final long limit;

    /** The policy bounds the names. */
    private final Map<String, long[]> held = new HashMap<>();

    private long used;

    public Ration(long limit) {
        this.limit = limit;
    }

    public synchronized boolean tryTake(String caller, long amount) {
        long[] own = held.computeIfAbsent(caller, name -> new long[1]);
        if (own[0] + amount > limit - used - amount) {
            return false;
        }
        own[0] += amount;
        used += amount;
        return true;
    }

    public synchronized void giveBack(String caller, long amount) {
        held.computeIfAbsent(caller, name -> new long[1])[0] -= amount;
        used -= amount;
    }

    public synchronized long used() {
        return used;
    }
}
