package dev.signmill.policy.internal.rules;

import dev.signmill.chains.Asset;
import java.util.List;

/**
 * One whole policy.
 *
 * @param hash the SHA-256 of its file, and of its address lists if it has any
 * @param source the bytes of its file
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Rulebook(
        String hash,
        byte[] source,
        Callers callers,
        List<NamedAsset> assets,
        List<Wallet> wallets,
        List<Limit> limits,
        RuleIndex rules) {
    /** Under the first name that the policy gives it; else as its chain has it. */
    public NamedAsset named(Asset asset) {
        for (NamedAsset named : assets) {
            if (named.asset().equals(asset)) {
                return named;
            }
        }
        return NamedAsset.unnamed(asset);
    }

    public List<Wallet> walletsOf(String key) {
        return wallets.isEmpty()
                ? wallets
                : wallets.stream().filter(wallet -> wallet.keys().has(key)).toList();
    }
}
