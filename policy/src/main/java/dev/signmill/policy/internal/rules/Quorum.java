package dev.signmill.policy.internal.rules;

import dev.signmill.chains.addresses.EthereumAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** How many of these approvers a rule needs. They are in the file's order, and no two have one address. */
public record Quorum(int need, Map<EthereumAddress, String> approvers) {
    /** The names of those among the signers. */
    public List<String> among(Set<EthereumAddress> signers) {
        return approvers.entrySet().stream()
                .filter(approver -> signers.contains(approver.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }
}
