package dev.signmill.cli.inspect;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An effect as a JSON object. Numbers are decimal strings, which no reader rounds, and what is absent is left out. */
final class EffectJson {
    private final StringJoiner object = new StringJoiner(",", "{", "}");

    private EffectJson() {}

    static String of(Effect effect, EffectWords words) {
        EffectJson json = new EffectJson().put("kind", effect.kind());
        if (effect instanceof Effect.Transfer transfer) {
            json.asset(transfer.asset())
                    .put("recipient", words.address(transfer.recipient()))
                    .put("amount", transfer.amount());
        } else if (effect instanceof Effect.Fee fee) {
            json.asset(fee.asset())
                    .put("amount", EffectWords.isUnknown(fee) ? null : fee.amount())
                    .put("proved", fee.isProved())
                    .put("unproved", fee.unproved());
        } else if (effect instanceof Effect.Call call) {
            json.asset(call.asset())
                    .put("contract", call.contract())
                    .put("selector", call.selector())
                    .put("value", call.value());
        } else if (effect instanceof Effect.TypedData data) {
            json.put("name", data.name())
                    .put("version", data.version())
                    .put("chainId", data.chainId())
                    .put("verifyingContract", data.verifyingContract())
                    .put("salt", data.salt())
                    .put("primaryType", data.primaryType());
        } else if (effect instanceof Effect.Delegation delegation) {
            json.put("chainId", delegation.chainId()).put("target", delegation.target());
        } else if (effect instanceof Effect.Message message) {
            json.put("chain", message.chain());
        }
        return json.object.toString();
    }

    private EffectJson asset(Asset asset) {
        return put("chain", asset.chain()).put("chainId", asset.chainId()).put("token", asset.contract());
    }

    private EffectJson put(String name, @Nullable Object value) {
        if (value != null) {
            object.add("\"" + name + "\":" + (value instanceof Boolean ? value : EffectWords.quoted(value.toString())));
        }
        return this;
    }
}
