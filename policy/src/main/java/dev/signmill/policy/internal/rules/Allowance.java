package dev.signmill.policy.internal.rules;

import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import java.math.BigInteger;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The effects that a rule allows. In each part, null stands for any. */
public sealed interface Allowance {
    /** As {@link Effect#kind}. */
    String kind();

    Fit fit(Effect effect);

    /** The recipients, contracts or delegates. */
    default @Nullable AddressSet targets() {
        return null;
    }

    /** Null for the kinds that have no amount or fee. */
    default @Nullable Bounds bounds() {
        return null;
    }

    private static boolean has(@Nullable AddressSet set, @Nullable Address address) {
        return address != null && (set == null || set.has(address));
    }

    private static Fit missOf(Asset wanted, Asset given) {
        return wanted.chain() == given.chain() && Objects.equals(wanted.chainId(), given.chainId())
                ? Fit.ASSET
                : Fit.CHAIN;
    }

    /** For one request, in base units. The fee is in the asset's coin. */
    record Bounds(
            NamedAsset asset,
            @Nullable BigInteger maxAmount,
            @Nullable BigInteger maxFee) {
        public boolean takesAmount(BigInteger amount) {
            return maxAmount == null || amount.compareTo(maxAmount) <= 0;
        }

        public boolean takesFee(BigInteger fee) {
            return maxFee == null || fee.compareTo(maxFee) <= 0;
        }
    }

    record Transfers(Bounds bounds, @Nullable AddressSet targets) implements Allowance {
        @Override
        public String kind() {
            return "transfer";
        }

        /** A transaction that pays only change has only its fee, which a rule for the coin allows. */
        @Override
        public Fit fit(Effect effect) {
            Asset own = bounds.asset.asset();
            if (effect instanceof Effect.Transfer transfer) {
                if (!transfer.asset().equals(own)) {
                    return missOf(own, transfer.asset());
                }
                return has(targets, transfer.to()) ? Fit.WHOLE : Fit.TARGET;
            }
            if (effect instanceof Effect.Fee fee) {
                return fee.asset().equals(own) ? Fit.WHOLE : missOf(own, fee.asset());
            }
            return Fit.KIND;
        }
    }

    /** Either creations of contracts, or calls by their selectors; {@link #NO_SELECTOR} stands for data too short for one. */
    record Calls(Bounds bounds, boolean creates, @Nullable AddressSet targets, Set<String> selectors)
            implements Allowance {
        public static final String NO_SELECTOR = "none";

        @Override
        public String kind() {
            return "call";
        }

        @Override
        public Fit fit(Effect effect) {
            if (!(effect instanceof Effect.Call call)) {
                return Fit.KIND;
            }
            if (!call.asset().equals(bounds.asset.asset())) {
                return Fit.CHAIN;
            }
            if (creates ? call.contract() != null : !has(targets, call.contract())) {
                return Fit.TARGET;
            }
            return creates || selectors.contains(Objects.requireNonNullElse(call.selector(), NO_SELECTOR))
                    ? Fit.WHOLE
                    : Fit.SELECTOR;
        }
    }

    /**
     * EIP-712 messages, by their domain and type.
     *
     * @param chainId empty for a domain that has none
     * @param noContract for a domain that has no verifying contract
     */
    record TypedMessages(
            Optional<BigInteger> chainId,
            boolean noContract,
            @Nullable AddressSet targets,
            @Nullable Set<String> domainNames,
            @Nullable Set<String> primaryTypes)
            implements Allowance {
        @Override
        public String kind() {
            return "typedData";
        }

        @Override
        public Fit fit(Effect effect) {
            if (!(effect instanceof Effect.TypedData data)) {
                return Fit.KIND;
            }
            if (!chainId.equals(Optional.ofNullable(data.chainId()))) {
                return Fit.CHAIN;
            }
            if (noContract ? data.contract() != null : !has(targets, data.contract())) {
                return Fit.TARGET;
            }
            if (domainNames != null && (data.domainName() == null || !domainNames.contains(data.domainName()))) {
                return Fit.DOMAIN;
            }
            return primaryTypes == null || primaryTypes.contains(data.primaryType()) ? Fit.WHOLE : Fit.PRIMARY_TYPE;
        }
    }

    record Delegations(BigInteger chainId, @Nullable AddressSet targets) implements Allowance {
        @Override
        public String kind() {
            return "delegation";
        }

        @Override
        public Fit fit(Effect effect) {
            if (!(effect instanceof Effect.Delegation delegation)) {
                return Fit.KIND;
            }
            return !delegation.chainId().equals(chainId)
                    ? Fit.CHAIN
                    : has(targets, delegation.to()) ? Fit.WHOLE : Fit.TARGET;
        }
    }

    record Messages(@Nullable Chain chain) implements Allowance {
        @Override
        public String kind() {
            return "message";
        }

        @Override
        public Fit fit(Effect effect) {
            if (!(effect instanceof Effect.Message message)) {
                return Fit.KIND;
            }
            return chain == null || chain == message.chain() ? Fit.WHOLE : Fit.CHAIN;
        }
    }

    record Digests() implements Allowance {
        @Override
        public String kind() {
            return "raw";
        }

        @Override
        public Fit fit(Effect effect) {
            return effect instanceof Effect.Raw ? Fit.WHOLE : Fit.KIND;
        }
    }
}
