package dev.signmill.policy.internal.reading;

import dev.signmill.chains.Chain;
import dev.signmill.chains.bitcoin.BitcoinAddress;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Allowance;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.yaml.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Bitcoin signature names no network, so a rule for test coins would also bound the real ones of the same key. */
final class BitcoinNetworks {
    // One rule for each way in which keys are written.
    private final Map<List<String>, Rule> real = new HashMap<>();
    private final Map<List<String>, Rule> test = new HashMap<>();

    void requireKeysApart(Rule rule, Value place) {
        Allowance.Bounds bounds = rule.allows().bounds();
        if (bounds == null || bounds.asset().asset().chain() != Chain.BITCOIN) {
            return;
        }
        boolean isReal = bounds.asset().network() == BitcoinAddress.Network.MAIN;
        if ((isReal ? real : test).putIfAbsent(rule.keys().written(), rule) != null) {
            return;
        }
        for (Rule other : (isReal ? test : real).values()) {
            if (other.keys().meets(rule.keys())) {
                throw place.wrong("this rule and " + KeyNames.quoted(other.name())
                        + " give one key both real and test bitcoin, which a signature cannot tell apart;"
                        + " give each network its own keys");
            }
        }
    }
}
