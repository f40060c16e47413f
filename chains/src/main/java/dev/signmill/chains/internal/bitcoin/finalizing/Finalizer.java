package dev.signmill.chains.internal.bitcoin.finalizing;

import dev.signmill.chains.internal.bitcoin.psbt.Field;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.spending.Digests;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.transaction.ByteReader;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** BIP-174's finalizer and extractor, for single keys, {@code multi} and {@code multi_a}. One thread at a time. */
public final class Finalizer {
    /** With unknown fields, these outlive finalizing. */
    private static final Set<FieldType> KEPT = EnumSet.of(
            FieldType.NON_WITNESS_UTXO,
            FieldType.WITNESS_UTXO,
            FieldType.PREVIOUS_TXID,
            FieldType.OUTPUT_INDEX,
            FieldType.SEQUENCE,
            FieldType.REQUIRED_TIME_LOCKTIME,
            FieldType.REQUIRED_HEIGHT_LOCKTIME);

    private final Transaction transaction;
    private final List<Spend> spends;
    private final List<FieldMap> inputs;
    private final SignatureChecks checks = new SignatureChecks();

    /** The maps are those of the spends, with the new signatures in them. */
    public Finalizer(Transaction transaction, List<Spend> spends, List<FieldMap> inputs) {
        this.transaction = transaction;
        this.spends = spends;
        this.inputs = inputs;
    }

    /** Whether every input is final or could be made so. Trusted signatures, just made, are not verified. */
    public boolean isComplete(Predicate<Field> trusted) {
        List<List<Route>> routes = routes(trusted);
        if (!spends.stream()
                .allMatch(spend ->
                        spend.kind() == Kind.FINAL || !routes.get(spend.index()).isEmpty())) {
            return false;
        }
        checks.run();
        return spends.stream()
                .allMatch(spend -> spend.kind() == Kind.FINAL || smallest(routes.get(spend.index())) != null);
    }

    /** The maps, each made final if enough of its signatures verify. */
    public List<FieldMap> finalizeInputs() {
        List<List<Route>> routes = routes(field -> false);
        checks.run();
        List<FieldMap> finalized = new ArrayList<>(inputs);
        for (Spend spend : spends) {
            List<byte[]> stack = smallest(routes.get(spend.index()));
            if (stack != null) {
                finalized.set(spend.index(), unlock(spend.kind(), inputs.get(spend.index()), stack));
            }
        }
        return finalized;
    }

    /** The transaction to broadcast; null unless all inputs are final. */
    public static @Nullable Transaction extract(Transaction unsigned, List<FieldMap> maps) {
        if (!maps.stream().allMatch(Spend::isFinal)) {
            return null;
        }
        List<Input> unlocked = new ArrayList<>(maps.size());
        for (FieldMap map : maps) {
            byte[] script = map.get(FieldType.FINAL_SCRIPTSIG);
            byte[] witness = map.get(FieldType.FINAL_SCRIPTWITNESS);
            List<byte[]> stack =
                    witness == null ? List.of() : Transaction.readStack(new ByteReader(witness, map.place()));
            Input input = unsigned.inputs().get(unlocked.size());
            unlocked.add(input.unlockedBy(script == null ? Transaction.NO_SCRIPT : script, stack));
        }
        return new Transaction(unsigned.version(), unlocked, unsigned.outputs(), unsigned.lockTime());
    }

    private List<List<Route>> routes(Predicate<Field> trusted) {
        var context = new RouteFinder.Context(new Digests(transaction, spends), checks, new BitcoinHashes(), trusted);
        return spends.stream()
                .map(spend -> RouteFinder.find(context, spend, inputs.get(spend.index())))
                .toList();
    }

    private static @Nullable List<byte[]> smallest(List<Route> routes) {
        List<byte[]> best = null;
        for (Route route : routes) {
            List<byte[]> stack = route.stack();
            if (stack != null && (best == null || size(stack) < size(best))) {
                best = stack;
            }
        }
        return best;
    }

    private static int size(List<byte[]> stack) {
        return stack.stream().mapToInt(item -> 1 + item.length).sum();
    }

    private static FieldMap unlock(Kind kind, FieldMap map, List<byte[]> stack) {
        List<Field> finals = new ArrayList<>(2);
        List<byte[]> pushes = new ArrayList<>();
        if (kind == Kind.LEGACY) {
            pushes.addAll(stack);
        } else {
            finals.add(Field.of(
                    FieldType.FINAL_SCRIPTWITNESS,
                    new ByteWriter(110).stack(stack).toBytes()));
        }
        byte[] redeemScript = map.get(FieldType.REDEEM_SCRIPT);
        if (redeemScript != null) {
            pushes.add(redeemScript);
        }
        if (!pushes.isEmpty()) {
            finals.add(Field.of(FieldType.FINAL_SCRIPTSIG, Scripts.pushing(pushes)));
        }
        return map.without(field -> field.type() != null && !KEPT.contains(field.type()))
                .with(finals);
    }
}
