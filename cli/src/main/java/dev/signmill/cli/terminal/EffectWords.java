package dev.signmill.cli.terminal;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;

/** An effect as a sentence that claims no more than the signed bytes show. */
public record EffectWords(BitcoinAddress.Network network) {
    private static final Map<String, String> KNOWN_SELECTORS = Map.of(
            "0x095ea7b3", " (approve)", "0x23b872dd", " (transferFrom)", "0xa9059cbb", " (an irregular transfer)");

    public String of(Effect effect) {
        if (effect instanceof Effect.Transfer transfer) {
            return "Pays " + amount(transfer.asset(), transfer.amount()) + " to " + address(transfer.to())
                    + on(transfer.asset());
        } else if (effect instanceof Effect.Fee fee) {
            return fee(fee);
        } else if (effect instanceof Effect.Call call) {
            return call(call);
        } else if (effect instanceof Effect.TypedData data) {
            return typedData(data);
        } else if (effect instanceof Effect.Delegation delegation) {
            return (Arrays.equals(delegation.to().toBytes(), new byte[20])
                            ? "Revokes the account's delegation"
                            : "Hands the whole account, until that is revoked, to the code at " + delegation.to())
                    + " on chain " + delegation.chainId();
        } else if (effect instanceof Effect.Message message) {
            return "Signs a message under the " + message.chain() + " prefix, which no transaction can have";
        } else if (effect instanceof Effect.Raw) {
            return "Signs a digest or raw bytes, which could be any transaction";
        }
        throw new IllegalArgumentException("an effect of the kind " + effect.kind() + " cannot be shown");
    }

    private String address(Address address) {
        return (address instanceof BitcoinAddress script ? script.on(network) : address).toString();
    }

    /** The chains module gives a fee that it cannot work out at all as unproved and zero. */
    private static boolean isUnknown(Effect.Fee fee) {
        return !fee.isProved() && fee.amount().signum() == 0;
    }

    private static String fee(Effect.Fee fee) {
        String amount = amount(fee.asset(), fee.amount());
        if (isUnknown(fee)) {
            return "The fee is unknown: " + fee.unproved();
        }
        if (!fee.isProved()) {
            return "Claims a fee of " + amount + ", which is unproved: " + fee.unproved();
        }
        return switch (fee.asset().chain()) {
            case BITCOIN -> "Costs " + amount + " in fees";
            case ETHEREUM ->
                "Costs at most " + amount + " in fees"
                        + (isEther(fee.asset()) ? "" : ", and on a rollup the charge for its data");
            case TRON ->
                (fee.amount().signum() == 0 ? "Costs" : "Costs at most " + amount + " for energy, and")
                        + " what the network charges for bandwidth, a memo or a new account";
        };
    }

    private static String call(Effect.Call call) {
        String value = call.value().signum() == 0 ? "" : ", sending it " + amount(call.asset(), call.value());
        if (call.contract() == null) {
            return "Creates a contract" + on(call.asset()) + value;
        }
        String selector = call.selector();
        return "Calls " + call.contract() + on(call.asset())
                + (selector == null ? "" : " with selector " + selector + KNOWN_SELECTORS.getOrDefault(selector, ""))
                + value + "; this is not understood, and may move any funds that the contract has power over";
    }

    private static String typedData(Effect.TypedData data) {
        return "Signs typed data " + quoted(data.primaryType())
                + (data.domainName() == null ? "" : " for " + quoted(data.domainName()))
                + (data.domainVersion() == null ? "" : " version " + quoted(data.domainVersion()))
                + (data.contract() == null ? "" : " at " + data.contract())
                + (data.salt() == null ? "" : " with salt " + data.salt())
                + (data.chainId() == null ? " on every chain" : " on chain " + data.chainId())
                + "; its content is not understood, and may move funds";
    }

    private static String amount(Asset asset, BigInteger units) {
        if (asset.contract() != null) {
            return units + " base units of the token " + asset.contract();
        }
        return switch (asset.chain()) {
            case BITCOIN -> decimal(units, 8) + " BTC";
            case TRON -> decimal(units, 6) + " TRX";
            case ETHEREUM -> decimal(units, 18) + (isEther(asset) ? " ETH" : " of the chain's coin");
        };
    }

    /** Other chain ids have coins of other names and worth. */
    private static boolean isEther(Asset asset) {
        return BigInteger.ONE.equals(asset.chainId());
    }

    private static String on(Asset asset) {
        if (asset.chainId() != null) {
            return " on chain " + asset.chainId();
        }
        return asset.chain() == Chain.TRON ? " on TRON" : "";
    }

    private static String decimal(BigInteger units, int places) {
        return new BigDecimal(units, places).stripTrailingZeros().toPlainString();
    }

    /** As a JSON string, so that a sender's text cannot pass for ours. */
    public static String quoted(String text) {
        return "\"" + String.valueOf(JsonStringEncoder.getInstance().quoteAsString(text)) + "\"";
    }
}
