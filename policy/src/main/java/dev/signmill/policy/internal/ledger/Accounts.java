package dev.signmill.policy.internal.ledger;

import dev.signmill.policy.internal.rules.KeyIndex;
import dev.signmill.policy.internal.rules.Limit;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What each key has spent of each asset, whether or not a limit counts it. So a limit that is renamed, widened or new
 * finds the past that it needs.
 */
final class Accounts {
    /** Past so many, those go that no limit needs. */
    static final int FEW = 100_000;

    /** While it is full, a look through all accounts for each request would hold up every answer. */
    private static final long PRUNE_MILLIS = 1000;

    /** Past so many entries in all, their times grow coarser. */
    static final int ENTRIES = 1 << 18;

    /** An account may have so many for nothing: it would gain little from joining them. */
    private static final int FREE_ENTRIES = 16;

    private static final int COARSEST = 4;

    static final class Account {
        final Series spent;
        List<Window> windows = List.of();

        /** Whether a limit has ever covered it. It then outlasts a run without that limit. */
        boolean counted;

        private Account(Series spent) {
            this.spent = spent;
        }

        private long longestWindow() {
            long millis = 0;
            for (Window window : windows) {
                millis = Math.max(millis, window.limit.per().toMillis());
            }
            return millis;
        }
    }

    /** By asset, then key. */
    private final Map<String, Map<String, Account>> all = new HashMap<>();

    private final Map<String, KeyIndex<Window>> windowsByAsset = new HashMap<>();
    private int size;
    private int pruneAt = FEW;
    private long nextPruneIfFull = Long.MIN_VALUE;
    private int chargesSinceThinning;

    Account of(String key, String asset, long now) {
        Map<String, Account> byKey = all.computeIfAbsent(asset, first -> new HashMap<>());
        Account account = byKey.get(key);
        if (account == null) {
            account = new Account(new Series(now - 1));
            byKey.put(key, account);
            size++;
            cover(key, asset, account);
        }
        return account;
    }

    private void cover(String key, String asset, Account account) {
        KeyIndex<Window> windows = windowsByAsset.get(asset);
        account.windows = windows == null ? List.of() : windows.having(key);
        account.counted |= !account.windows.isEmpty();
    }

    /** Makes a window for each, in their order. */
    List<Window> install(List<Limit> limits, long now) {
        List<Window> windows =
                limits.stream().map(limit -> new Window(limit, now)).toList();
        windowsByAsset.clear();
        for (Window window : windows) {
            windowsByAsset
                    .computeIfAbsent(Window.assetOf(window.limit), first -> new KeyIndex<>())
                    .add(window.limit.keys(), window);
        }
        Map<Window, List<Series>> covered = new HashMap<>();
        all.forEach((asset, byKey) -> byKey.forEach((key, account) -> {
            cover(key, asset, account);
            account.windows.forEach(window ->
                    covered.computeIfAbsent(window, first -> new ArrayList<>()).add(account.spent));
        }));
        covered.forEach(Window::fill);
        return windows;
    }

    /** False if it has the most even so. Not while the log is replayed, when no limit is installed. */
    boolean makeRoom(long now, int most) {
        if (++chargesSinceThinning >= Math.max(ENTRIES / 4, size)) {
            chargesSinceThinning = 0;
            thin(now);
        }
        if (size < most ? size >= pruneAt : now >= nextPruneIfFull) {
            nextPruneIfFull = now + PRUNE_MILLIS;
            size = 0;
            for (Map<String, Account> byKey : all.values()) {
                byKey.values().removeIf(account -> !isNeeded(account, now));
                size += byKey.size();
            }
            all.values().removeIf(Map::isEmpty);
            pruneAt = Math.max(FEW, 2 * size);
        }
        return size < most;
    }

    /** The windows keep their own, finer series; so this shows only once they are made again, at a start or a reload. */
    private void thin(long now) {
        List<Account> busy = all.values().stream()
                .flatMap(byKey -> byKey.values().stream())
                .filter(account -> account.spent.size() > FREE_ENTRIES)
                .toList();
        long entries = busy.stream().mapToLong(account -> account.spent.size()).sum();
        for (int resolution = Series.RESOLUTION; entries > ENTRIES && resolution >= COARSEST; resolution /= 2) {
            entries = 0;
            for (Account account : busy) {
                entries += Math.max(0, account.spent.join(now, resolution, account.longestWindow()) - FREE_ENTRIES);
            }
        }
    }

    /** One that was used this very millisecond stays, or its successor could not tell that it lacks those slices. */
    private static boolean isNeeded(Account account, long now) {
        long keep = account.counted && account.windows.isEmpty() ? Limit.LONGEST.toMillis() : account.longestWindow();
        return account.spent.latest() >= now - keep;
    }

    void write(DataOutputStream out) throws IOException {
        out.writeInt(all.size());
        for (Map.Entry<String, Map<String, Account>> asset : all.entrySet()) {
            out.writeUTF(asset.getKey());
            out.writeInt(asset.getValue().size());
            for (Map.Entry<String, Account> key : asset.getValue().entrySet()) {
                out.writeUTF(key.getKey());
                out.writeBoolean(key.getValue().counted);
                key.getValue().spent.write(out);
            }
        }
    }

    static Accounts read(DataInputStream in) throws IOException {
        Accounts accounts = new Accounts();
        for (int assets = in.readInt(); assets > 0; assets--) {
            Map<String, Account> byKey = new HashMap<>();
            accounts.all.put(in.readUTF(), byKey);
            for (int keys = in.readInt(); keys > 0; keys--) {
                String key = in.readUTF();
                boolean counted = in.readBoolean();
                Account account = new Account(Series.read(in));
                account.counted = counted;
                byKey.put(key, account);
                accounts.size++;
            }
        }
        return accounts;
    }
}
