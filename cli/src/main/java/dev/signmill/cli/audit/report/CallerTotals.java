package dev.signmill.cli.audit.report;

import dev.signmill.policy.internal.records.Recorded;
import java.math.BigInteger;
import java.util.Map;
import java.util.TreeMap;

/** What one caller has asked, and has had signed. */
final class CallerTotals {
    static final int MAX_ASSETS = 24;

    long signed;
    long refused;

    /** By the ledger's id of each asset. */
    final Map<String, Sum> sums = new TreeMap<>();

    long amountsLeftOut;

    /** Base units, and the hash of the latest policy under which some were signed. */
    static final class Sum {
        BigInteger units = BigInteger.ZERO;
        String policy = "";
    }

    void addSigned(Recorded record) {
        signed++;
        record.spends.forEach((asset, units) -> {
            String id = Words.name(asset);
            Sum sum = sums.size() < MAX_ASSETS ? sums.computeIfAbsent(id, unseen -> new Sum()) : sums.get(id);
            if (sum == null) {
                amountsLeftOut++;
            } else {
                sum.units = sum.units.add(units);
                sum.policy = record.policy.isEmpty() ? sum.policy : Words.name(record.policy);
            }
        });
    }

    long requests() {
        return signed + refused;
    }
}
