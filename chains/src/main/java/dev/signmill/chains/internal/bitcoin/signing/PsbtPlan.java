package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.bitcoin.finalizing.Finalizer;
import dev.signmill.chains.internal.bitcoin.finalizing.SignatureChecks;
import dev.signmill.chains.internal.bitcoin.psbt.Field;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtEncoding;
import dev.signmill.chains.internal.bitcoin.signing.Planner.Decision;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.HashType;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Claim;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignatureNeed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** What one key does to one PSBT. A PSBT that it has signed before has the same needs, and gets the same answer. */
final class PsbtPlan implements Plan {
    private final PsbtPayload payload;
    private final Decision decision;
    private final Transaction transaction;
    private final List<SignatureNeed> needs;

    /** A new signature, and whether the input has a valid one in its place already. */
    private record Filled(Field field, BooleanSupplier isNeedless) {}

    PsbtPlan(PsbtPayload payload, Decision decision) {
        this.payload = payload;
        this.decision = decision;
        transaction = payload.psbt().transaction();
        needs = decision.slots().stream().flatMap(List::stream).map(Slot::need).toList();
    }

    @Override
    public List<Effect> effects() {
        return payload.payments().of(transaction, decision.change(), decision.fee(), decision.unproved());
    }

    @Override
    public List<SignatureNeed> needs() {
        return needs;
    }

    @Override
    public List<Claim> claims() {
        return transaction.inputs().stream()
                .<Claim>map(input -> new Claim.Outpoint(input.parentId(), (int) input.outputIndex()))
                .toList();
    }

    @Override
    public Answer assemble(List<Signature> signatures) {
        if (signatures.size() != needs.size()) {
            throw new IllegalArgumentException("expected " + needs.size() + " signatures, not " + signatures.size());
        }
        Set<Field> fresh = Collections.newSetFromMap(new IdentityHashMap<>(needs.size()));
        List<FieldMap> inputs = signedInputs(signatures.iterator(), fresh);
        Finalizer finalizer = new Finalizer(transaction, decision.spends(), inputs);
        if (!payload.finalizes()) {
            return new Answer(null, -1, null, null, null, encode(inputs, finalizer.isComplete(fresh::contains)));
        }
        List<FieldMap> finalized = finalizer.finalizeInputs();
        Transaction signed = Finalizer.extract(transaction, finalized);
        return signed == null
                ? new Answer(null, -1, null, null, null, encode(finalized, false))
                : new Answer(
                        null,
                        -1,
                        HexFormat.of().formatHex(signed.toBytes()),
                        signed.id(),
                        null,
                        encode(finalized, true));
    }

    private List<FieldMap> signedInputs(Iterator<Signature> signatures, Set<Field> fresh) {
        SignatureChecks checks = new SignatureChecks();
        List<List<Filled>> filled = new ArrayList<>();
        for (Spend spend : decision.spends()) {
            filled.add(fill(spend.map(), decision.slots().get(spend.index()), signatures, checks));
        }
        checks.run();
        List<FieldMap> inputs = new ArrayList<>(filled.size());
        for (Spend spend : decision.spends()) {
            List<Field> added = new ArrayList<>(1);
            for (Filled one : filled.get(spend.index())) {
                if (!one.isNeedless.getAsBoolean()) {
                    added.add(one.field);
                }
            }
            fresh.addAll(added);
            inputs.add(added.isEmpty() ? spend.map() : spend.map().with(added));
        }
        return inputs;
    }

    /** Two Schnorr signatures of one digest differ, as do ECDSA's from two signers: the earlier stays, if it is valid. */
    private static List<Filled> fill(
            FieldMap map, List<Slot> slots, Iterator<Signature> signatures, SignatureChecks checks) {
        Map<ByteKey, byte[]> present = new HashMap<>();
        for (Field field : map.fields()) {
            if (field.isSignature()) {
                present.put(field.identity(), field.value());
            }
        }
        List<Filled> filled = new ArrayList<>(slots.size());
        for (Slot slot : slots) {
            Field field = slot.fill(signatures.next());
            byte[] earlier = present.isEmpty() ? null : present.get(field.identity());
            BooleanSupplier isNeedless = () -> false;
            if (earlier != null
                    && !Arrays.equals(earlier, field.value())
                    && HashType.of(earlier, slot.isTaproot()) == slot.hashType()) {
                isNeedless = checks.add(slot.verifyingKey(), slot.need().digest(), earlier);
            }
            filled.add(new Filled(field, isNeedless));
        }
        return filled;
    }

    private Answer.Psbt encode(List<FieldMap> inputs, boolean complete) {
        List<Integer> signed = IntStream.range(0, inputs.size())
                .filter(index -> !decision.slots().get(index).isEmpty())
                .boxed()
                .toList();
        byte[] bytes = payload.psbt().signed(inputs).toBytes();
        PsbtEncoding encoding = payload.encoding();
        return new Answer.Psbt(
                encoding.toText(bytes), encoding == PsbtEncoding.BINARY ? bytes : null, signed, complete);
    }
}
