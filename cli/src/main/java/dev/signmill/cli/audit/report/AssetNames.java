package dev.signmill.cli.audit.report;

import dev.signmill.chains.Chain;
import dev.signmill.policy.internal.ledger.Spend;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.policy.internal.rules.NamedAsset;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A record has only an asset's id and base units. Its name, and a token's decimals, are in the policy that it names. */
final class AssetNames {
    private final AuditFolder folder;
    private final Map<String, List<NamedAsset>> byPolicy = new HashMap<>();

    AssetNames(AuditFolder folder) {
        this.folder = folder;
    }

    String words(String id, CallerTotals.Sum sum) {
        for (NamedAsset asset : byPolicy.computeIfAbsent(sum.policy, this::assetsOf)) {
            if (Spend.idOf(asset.asset()).equals(id)) {
                return Words.amount(new BigDecimal(sum.units, asset.decimals())) + " " + asset.name();
            }
        }
        for (Chain chain : Chain.values()) {
            if (id.matches(chain + "(:\\d+)?")) {
                return Words.amount(new BigDecimal(sum.units, NamedAsset.coinDecimals(chain))) + " of the coin of "
                        + id;
            }
        }
        return Words.amount(new BigDecimal(sum.units)) + " base units of " + id;
    }

    /** None if there was no policy, or its copy is gone. The copy is no part of the log, and the sums stand without it. */
    private List<NamedAsset> assetsOf(String hash) {
        try {
            return hash.matches("[0-9a-f]{64}") ? RulebookReader.assetsOf(folder.keptPolicy(hash)) : List.of();
        } catch (IOException | IllegalArgumentException e) {
            return List.of();
        }
    }
}
