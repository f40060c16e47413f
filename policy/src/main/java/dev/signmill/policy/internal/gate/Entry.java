package dev.signmill.policy.internal.gate;

import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.judging.Ruling;
import dev.signmill.policy.internal.ledger.Charge;
import dev.signmill.policy.internal.ledger.Spend;
import dev.signmill.policy.internal.records.EffectJson;
import dev.signmill.policy.internal.records.JsonText;
import dev.signmill.policy.internal.records.Recorded;
import dev.signmill.policy.internal.rules.Decimals;
import dev.signmill.policy.internal.rules.Rulebook;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One sign request on its way to its record. It moves with its job, so one thread has it at a time. */
public final class Entry {
    private final String caller;

    /** The policy that it is held to; null where there is none. */
    @Nullable
    Rulebook book;

    @Nullable
    Proposal proposal;

    Ruling ruling = Ruling.UNJUDGED;

    /** The wire's name for an error that arose outside the policy. */
    @Nullable
    String error;

    List<Spend> spends = List.of();

    private String id = "null";

    // Written on a worker, so that the one thread that commits has little left to do.
    private String request = "";
    private String spending = "";

    Entry(String caller, @Nullable Rulebook book) {
        this.caller = caller;
        this.book = book;
    }

    public @Nullable Rulebook book() {
        return book;
    }

    public boolean hasProposal() {
        return proposal != null;
    }

    /** Why the policy or the log refuses it, if they do. */
    public @Nullable Denial denial() {
        return ruling.denial();
    }

    /** Before it is committed. The id is JSON, and empty if there is none. */
    public void setOutcome(String idJson, @Nullable String errorName) {
        id = idJson.isEmpty() ? "null" : idJson;
        error = errorName;
    }

    boolean isSigned() {
        return error == null && ruling.denial() == null;
    }

    void refuse(Denial.Code code, String text) {
        ruling = new Ruling(new Denial(code, text), ruling.rules(), ruling.approvers());
    }

    /**
     * Once, when it has been computed or refused.
     *
     * @param key null if the request names none that can be read
     * @param isStored whether the store has that key; any other name may be a secret that was pasted by mistake
     * @param unjudged what it asks, if that is known and it was never judged
     */
    public void describe(@Nullable KeyRef key, boolean isStored, @Nullable Proposal unjudged) {
        Proposal asked = proposal == null ? unjudged : proposal;
        JsonText json = new JsonText(512);
        if (key == null) {
            json.name("key").raw("null");
        } else {
            json.text("key", isStored ? KeyNames.normalized(key.name()) : KeyNames.shown(key.name()));
            json.plain("path", key.path().length() == 0 ? null : Proposal.asWritten(key.path()));
        }
        json.name("digests").raw("[");
        for (byte[] digest : asked == null ? List.<byte[]>of() : asked.digests()) {
            json.next().raw("\"").raw(HexText.bare(digest)).raw("\"");
        }
        json.raw("]").name("effects").raw("[");
        for (Effect effect : asked == null ? List.<Effect>of() : asked.effects()) {
            EffectJson.write(effect, networkOf(effect), json.next());
        }
        request = json.raw("]").toString();
        if (proposal != null && ruling.denial() == null) {
            describeSpending(proposal);
        }
    }

    private BitcoinAddress.Network networkOf(Effect effect) {
        return book != null
                        && effect instanceof Effect.Transfer transfer
                        && transfer.asset().chain() == Chain.BITCOIN
                ? book.named(transfer.asset()).network()
                : BitcoinAddress.Network.MAIN;
    }

    private void describeSpending(Proposal allowed) {
        Map<String, BigInteger> amounts = Spend.amountsOf(allowed.effects());
        List<String> claims = amounts.isEmpty() ? List.of() : Spend.claimsOf(allowed.claims(), allowed.digests());
        spends = Spend.of(allowed.key().name(), amounts, claims);
        if (!amounts.isEmpty()) {
            JsonText json = new JsonText(160).name("spends").raw("{");
            amounts.forEach((asset, amount) -> json.plain(asset, Decimals.whole(amount)));
            json.raw("}").name("claims").raw("[");
            claims.forEach(claim -> json.next().raw("\"").raw(claim).raw("\""));
            spending = json.raw("]").toString();
        }
    }

    /** The record's members, after its times. */
    JsonText write(List<Charge> charges, ChargeText text, JsonText json) {
        Denial denial = ruling.denial();
        json.text("caller", caller).name("id").foreign(id).raw(request);
        json.plain(
                "decision",
                error != null ? error : denial != null ? denial.code().toString() : Recorded.SIGNED);
        json.text("reason", denial == null ? null : denial.text());
        if (ruling.rules().isEmpty()) {
            json.name("rule").raw("null");
        } else {
            json.text("rule", ruling.rules().size() == 1 ? ruling.rules().get(0) : String.join(", ", ruling.rules()));
        }
        if (!ruling.approvers().isEmpty()) {
            json.name("approvers").raw("[");
            ruling.approvers().forEach(name -> json.next().quoted(name));
            json.raw("]");
        }
        json.raw(isSigned() ? spending : "").name("charges").raw("[");
        charges.forEach(charge -> text.write(charge, json.next()));
        json.raw("]");
        return book == null ? json.name("policy").raw("null") : json.plain("policy", book.hash());
    }
}
