package dev.signmill.chains.internal.bitcoin.script;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A script that asks for signatures by so many of its keys, and for nothing else. The keys are in the script's order. */
public record Quorum(int needed, List<byte[]> keys, boolean isCheckMultisig) {
    public static final int MOST_MULTISIG_KEYS = 20;

    /** Tapscript's stack holds 1,000 items. */
    public static final int MOST_TAPSCRIPT_KEYS = 999;

    public static Quorum ofKey(byte[] key) {
        return new Quorum(1, List.of(key), false);
    }

    /** Reads {@code pk} and {@code multi}. */
    public static Optional<Quorum> ofScript(List<Step> steps) {
        int size = steps.size();
        if (size == 2 && isKey(steps.get(0)) && steps.get(1).opcode() == Scripts.OP_CHECKSIG) {
            return Optional.of(ofKey(steps.get(0).data()));
        }
        if (size < 4 || size - 3 > MOST_MULTISIG_KEYS || steps.get(size - 1).opcode() != Scripts.OP_CHECKMULTISIG) {
            return Optional.empty();
        }
        List<Step> keys = steps.subList(1, size - 2);
        return steps.get(size - 2).count() == keys.size() && keys.stream().allMatch(Quorum::isKey)
                ? of(steps.get(0).count(), keys.stream().map(Step::data).toList(), true)
                : Optional.empty();
    }

    /** Reads {@code pk} and {@code multi_a}. */
    public static Optional<Quorum> ofTapscript(List<Step> steps) {
        List<byte[]> keys = new ArrayList<>();
        int at = 0;
        while (at + 1 < steps.size()
                && steps.get(at).pushes(32)
                && steps.get(at + 1).opcode() == (at == 0 ? Scripts.OP_CHECKSIG : Scripts.OP_CHECKSIGADD)) {
            keys.add(steps.get(at).data());
            at += 2;
        }
        if (steps.size() == 2) {
            return of(1, keys, false);
        }
        boolean counted = at + 2 == steps.size() && steps.get(at + 1).opcode() == Scripts.OP_NUMEQUAL;
        return counted && keys.size() <= MOST_TAPSCRIPT_KEYS
                ? of(steps.get(at).count(), keys, false)
                : Optional.empty();
    }

    /** Writes {@code multi}, or else {@code multi_a}. */
    public byte[] toMultisigScript() {
        ByteWriter out = new ByteWriter(35 * keys.size() + 5);
        if (isCheckMultisig) {
            Step.writeCount(out, needed);
            keys.forEach(out::sized);
            return Step.writeCount(out, keys.size())
                    .int8(Scripts.OP_CHECKMULTISIG)
                    .toBytes();
        }
        for (int i = 0; i < keys.size(); i++) {
            out.sized(keys.get(i)).int8(i == 0 ? Scripts.OP_CHECKSIG : Scripts.OP_CHECKSIGADD);
        }
        return Step.writeCount(out, needed).int8(Scripts.OP_NUMEQUAL).toBytes();
    }

    private static Optional<Quorum> of(int needed, List<byte[]> keys, boolean isCheckMultisig) {
        return needed >= 1 && needed <= keys.size()
                ? Optional.of(new Quorum(needed, keys, isCheckMultisig))
                : Optional.empty();
    }

    private static boolean isKey(Step step) {
        return Scripts.looksLikeKey(step.data()) && step.pushes(step.data().length);
    }
}
