package dev.signmill.policy.internal.ledger;

import dev.signmill.policy.internal.rules.Limit;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;

/** One limit, and what its keys have spent between them within its time. */
final class Window {
    final Limit limit;
    private final Series spent;
    private BigInteger total = BigInteger.ZERO;

    Window(Limit limit, long now) {
        this.limit = limit;
        spent = new Series(now - limit.per().toMillis() - 1);
    }

    /** Once, before any charge, from the accounts that the limit covers. */
    void fill(List<Series> accounts) {
        Map<Long, BigInteger> byTime = new TreeMap<>();
        for (Series account : accounts) {
            for (int i = account.size() - 1; i >= 0 && spent.holds(account.time(i)); i--) {
                byTime.merge(account.time(i), account.sum(i), BigInteger::add);
            }
        }
        byTime.forEach(spent::add);
        total = byTime.values().stream().reduce(BigInteger.ZERO, BigInteger::add);
    }

    static String assetOf(Limit limit) {
        return limit.asset() == null
                ? Spend.REQUEST.asset()
                : Spend.idOf(limit.asset().asset());
    }

    void rollTo(long now) {
        total = total.subtract(spent.dropBefore(now - limit.per().toMillis()));
    }

    BigInteger total() {
        return total;
    }

    Charge charge(BigInteger amount, List<Groups.Slice> slices, long now) {
        BigInteger added = addedBy(amount, slices);
        spent.replace(slices, now, amount);
        total = total.add(added);
        return new Charge(limit, added, total);
    }

    BigInteger left() {
        return limit.amount().subtract(total).max(BigInteger.ZERO);
    }

    /** What a spend adds to the slices that it takes over, of which only those in the window count. */
    BigInteger addedBy(BigInteger amount, List<Groups.Slice> slices) {
        BigInteger added = amount;
        for (Groups.Slice slice : slices) {
            added = spent.holds(slice.time()) ? added.subtract(slice.amount()) : added;
        }
        return added;
    }

    /** By when so much of what it holds will have left; empty if it holds less. Slices that would be taken over free nothing. */
    OptionalLong timeToFree(BigInteger needed, List<Groups.Slice> slices) {
        BigInteger freed = BigInteger.ZERO;
        int oldest = slices.size() - 1;
        for (int i = 0; i < spent.size(); i++) {
            freed = freed.add(spent.sum(i));
            for (; oldest >= 0 && slices.get(oldest).time() <= spent.time(i); oldest--) {
                freed = spent.holds(slices.get(oldest).time())
                        ? freed.subtract(slices.get(oldest).amount())
                        : freed;
            }
            if (freed.compareTo(needed) >= 0) {
                return OptionalLong.of(spent.time(i) + limit.per().toMillis() + 1);
            }
        }
        return OptionalLong.empty();
    }
}
