package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.spending.TaprootKeys;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.SignatureNeed.Method;
import dev.signmill.chains.internal.signing.SignerKey;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Proves outputs to be change: a standard single-key script that we derive ourselves, at a place where the wallet will
 * find it. One thread at a time.
 */
final class Change {
    /** Coins at a far index are ours in theory, but a search for them may never end. */
    static final int INDEXES = 100_000;

    private final BitcoinHashes hashes = new BitcoinHashes();
    private final TaprootKeys taprootKeys;

    /** The satoshis of each account's inputs, less its change so far. */
    private final Map<HdPath, Long> brought = new HashMap<>();

    private boolean spendsOutsideAccounts;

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

    /** A key's schemes never change, so coins in a script that it may not sign for are as good as paid away. */
    static boolean isSpendable(byte[] script, SignerKey key) {
        return key.signsBy(Scripts.isP2tr(script) ? Method.TAPROOT : Method.ECDSA);
    }

    /** Notes an input that we give these signatures, of which there is at least one. */
    void spent(List<Slot> slots, long amount) {
        Slot slot = slots.get(0);
        if (slot.alone() && slot.signer().path().length() >= 2) {
            brought.merge(account(slot.signer().path()), amount, Long::sum);
        } else {
            spendsOutsideAccounts = true;
        }
    }

    /**
     * For the children of an HD key that an output names, each of which {@link #isScanned}. Where our inputs have several
     * sources, an account takes back no more than it brought: otherwise dust paid to a made-up account, or to a
     * multisig's key alone, would let all the other coins go where no wallet looks.
     */
    boolean paysChild(Output output, List<OwnKey> children) {
        boolean oneSource = brought.size() == 1 && !spendsOutsideAccounts;
        for (OwnKey child : children) {
            HdPath account = account(child.path());
            Long left = brought.get(account);
            // BIP-32 has no uncompressed keys, so no wallet would look for one.
            if (left != null
                    && child.isCompressed()
                    && (oneSource || output.amount() <= left)
                    && child.isPaidBy(output.script(), hashes, taprootKeys)) {
                brought.put(account, left - output.amount());
                return true;
            }
        }
        return false;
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
