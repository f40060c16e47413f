package dev.signmill.policy.internal.records;

import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.policy.internal.rules.Decimals;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** An effect as a JSON object. Numbers are decimal strings, which no reader rounds, and what is absent is left out. */
public final class EffectJson {
    private EffectJson() {}

    /** Bitcoin's addresses are written for that network. */
    public static JsonText write(Effect effect, BitcoinAddress.Network network, JsonText json) {
        json.raw("{").plain("kind", effect.kind());
        if (effect instanceof Effect.Transfer transfer) {
            Address to = transfer.to() instanceof BitcoinAddress script ? script.on(network) : transfer.to();
            asset(transfer.asset(), json).plain("to", show(to)).plain("amount", show(transfer.amount()));
        } else if (effect instanceof Effect.Fee fee) {
            // A fee that cannot be worked out at all comes as unproved and zero.
            boolean known = fee.isProved() || fee.amount().signum() > 0;
            asset(fee.asset(), json).plain("amount", known ? show(fee.amount()) : null);
            json.name("proved").raw(Boolean.toString(fee.isProved())).text("unproved", fee.unproved());
        } else if (effect instanceof Effect.Call call) {
            asset(call.asset(), json)
                    .plain("contract", show(call.contract()))
                    .plain("selector", call.selector())
                    .plain("value", show(call.value()));
        } else if (effect instanceof Effect.TypedData data) {
            json.text("domainName", data.domainName())
                    .text("domainVersion", data.domainVersion())
                    .plain("chainId", show(data.chainId()))
                    .plain("contract", show(data.contract()))
                    .plain("salt", data.salt())
                    .text("primaryType", data.primaryType());
        } else if (effect instanceof Effect.Delegation delegation) {
            json.plain("chainId", show(delegation.chainId())).plain("to", show(delegation.to()));
        } else if (effect instanceof Effect.Message message) {
            json.plain("chain", message.chain().toString());
        }
        return json.raw("}");
    }

    private static JsonText asset(Asset asset, JsonText json) {
        return json.plain("chain", asset.chain().toString())
                .plain("chainId", show(asset.chainId()))
                .plain("contract", show(asset.contract()));
    }

    private static @Nullable String show(@Nullable Object value) {
        return value == null ? null : value instanceof BigInteger number ? Decimals.whole(number) : value.toString();
    }
}
