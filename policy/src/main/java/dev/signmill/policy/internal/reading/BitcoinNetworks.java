package dev.signmill.policy.internal.reading;

import dev.signmill.chains.Chain;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Allowance;
import dev.signmill.policy.internal.rules.KeyIndex;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.yaml.Value;

/** A Bitcoin signature names no network, so a rule for test coins would also bound the real ones of the same key. */
final class BitcoinNetworks {
    private final KeyIndex<Rule> real = new KeyIndex<>();
    private final KeyIndex<Rule> test = new KeyIndex<>();

    void requireKeysApart(Rule rule, Value place) {
        Allowance.Bounds bounds = rule.allows().bounds();
        if (bounds == null || bounds.asset().asset().chain() != Chain.BITCOIN) {
            return;
        }
        boolean isReal = bounds.asset().network() == BitcoinAddress.Network.MAIN;
        (isReal ? real : test).add(rule.keys(), rule);
        (isReal ? test : real).meeting(rule.keys()).ifPresent(other -> {
            throw place.wrong("this rule and " + KeyNames.quoted(other.name())
                    + " give one key both real and test bitcoin, which a signature cannot tell apart;"
                    + " give each network its own keys");
        });
    }
}
