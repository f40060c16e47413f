package dev.signmill.policy.internal.ledger;

import dev.signmill.policy.internal.rules.Limit;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Checks and charges in one step. Whatever window one picks, the requests charged within it can move no more than the limit.
 * For that, a replay or a replacement moves its group's charge up to its own time. All times are the {@link LedgerClock}'s.
 */
public final class Ledger {
    private final Accounts accounts;
    private final Groups groups;
    private List<Window> windows = List.of();

    /** The slices are those of the credit that the account still holds. */
    private record Step(Spend spend, Accounts.Account account, Groups.Credit credit, List<Groups.Slice> slices) {}

    public Ledger() {
        this(new Accounts(), new Groups());
    }

    private Ledger(Accounts accounts, Groups groups) {
        this.accounts = accounts;
        this.groups = groups;
    }

    /** These replace the limits before, and count what has been spent so far. */
    public void install(List<Limit> limits, long now) {
        windows = accounts.install(limits, now);
    }

    /** Ask before each charge. False if so many pairs of key and asset have spent within their limits' windows. */
    public boolean makeRoom(long now, int mostAccounts) {
        return accounts.makeRoom(now, mostAccounts);
    }

    /** Charges all and adds to the list, or charges nothing and returns the limit that will have room last. */
    public @Nullable Excess charge(String key, List<Spend> spends, long now, List<Charge> charges) {
        List<Step> steps = new ArrayList<>(spends.size());
        Excess worst = null;
        for (Spend spend : spends) {
            Step step = prepare(key, spend, now);
            steps.add(step);
            for (Window window : step.account.windows) {
                worst = later(worst, check(window, step, now));
            }
        }
        if (worst == null) {
            steps.forEach(step -> apply(step, now, charges));
        }
        return worst;
    }

    /** A signed request from the log, before any limit is installed. It is {@code counted} if a limit was charged then. */
    public void replay(String key, List<Spend> spends, long time, boolean counted) {
        for (Spend spend : spends) {
            Step step = prepare(key, spend, time);
            step.account.counted |= counted;
            apply(step, time, new ArrayList<>());
        }
    }

    private Step prepare(String key, Spend spend, long now) {
        Accounts.Account account = accounts.of(key, spend.asset(), now);
        var unused = account.spent.dropBefore(now - Limit.LONGEST.toMillis());
        Groups.Credit credit = groups.creditFor(spend);
        List<Groups.Slice> slices = credit.slices().isEmpty()
                ? credit.slices()
                : credit.slices().stream()
                        .filter(slice -> account.spent.holds(slice.time()))
                        .toList();
        return new Step(spend, account, credit, slices);
    }

    private static @Nullable Excess check(Window window, Step step, long now) {
        window.rollTo(now);
        BigInteger added = window.addedBy(step.spend.amount(), step.slices);
        BigInteger over = window.total().add(added).subtract(window.limit.amount());
        if (added.signum() == 0 || over.signum() <= 0) {
            return null;
        }
        OptionalLong room = step.spend.amount().compareTo(window.limit.amount()) > 0
                ? OptionalLong.empty()
                : window.timeToFree(over, step.slices);
        return new Excess(
                window.limit,
                added,
                window.left(),
                room.isPresent() ? Duration.ofMillis(room.getAsLong() - now) : null);
    }

    private static @Nullable Excess later(@Nullable Excess a, @Nullable Excess b) {
        if (a == null || b == null) {
            return a == null ? b : a;
        }
        return a.roomIn() == null || (b.roomIn() != null && a.roomIn().compareTo(b.roomIn()) >= 0) ? a : b;
    }

    private void apply(Step step, long now, List<Charge> charges) {
        BigInteger amount = step.spend.amount();
        for (Window window : step.account.windows) {
            charges.add(window.charge(amount, step.slices, now));
        }
        step.account.spent.replace(step.slices, now, amount);
        groups.join(step.spend, step.credit, now);
    }

    /** Each limit, with how much of it is used and nothing added. */
    public List<Charge> standing(long now) {
        windows.forEach(window -> window.rollTo(now));
        return windows.stream()
                .map(window -> new Charge(window.limit, BigInteger.ZERO, window.total()))
                .toList();
    }

    public void write(DataOutputStream out) throws IOException {
        accounts.write(out);
        groups.write(out);
    }

    public static Ledger read(DataInputStream in) throws IOException {
        return new Ledger(Accounts.read(in), Groups.read(in));
    }
}
