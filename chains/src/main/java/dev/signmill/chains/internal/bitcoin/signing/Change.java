package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.spending.TaprootKeys;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.HdPath;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Proves outputs to be change: a standard single-key script that we derive ourselves, at a place where the wallet will
 * find it. One thread at a time.
 */
final class Change {
    /** Coins at a far index are ours in theory, but a search for them may never end. */
    static final int INDEXES = 100_000;

    private final BitcoinHashes hashes = new BitcoinHashes();
    private final Set<HdPath> accounts = new HashSet<>();
    private final TaprootKeys taprootKeys;

    Change(TaprootKeys taprootKeys) {
        this.taprootKeys = taprootKeys;
    }

    /**
     * Whether the path is an account, then 0 or 1, then a low index. The account is the key itself or ends hardened:
     * otherwise whoever has an xpub could make up an account, and turn it into an input's by paying it some dust.
     */
    static boolean isScanned(HdPath path) {
        int length = path.length();
        return length >= 2
                && (length == 2 || path.step(length - 3) < 0)
                && Integer.compareUnsigned(path.step(length - 2), 2) < 0
                && Integer.compareUnsigned(path.step(length - 1), INDEXES) < 0;
    }

    /** Notes an input that this child of an HD key spends by itself. */
    void spentAlone(OwnKey key) {
        if (key.path().length() >= 2) {
            accounts.add(account(key.path()));
        }
    }

    /** For the children of an HD key that an output names, each of which {@link #isScanned}. */
    boolean paysChild(byte[] script, List<OwnKey> children) {
        return pays(
                script,
                children.stream()
                        .filter(key -> accounts.contains(account(key.path())))
                        .toList());
    }

    boolean pays(byte[] script, List<OwnKey> keys) {
        return keys.stream().anyMatch(key -> key.isPaidBy(script, hashes, taprootKeys));
    }

    private static HdPath account(HdPath path) {
        int[] steps = new int[path.length() - 2];
        Arrays.setAll(steps, path::step);
        return HdPath.of(steps);
    }
}
