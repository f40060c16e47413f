package dev.signmill.chains.internal.bitcoin.finalizing;

import dev.signmill.chains.internal.bitcoin.script.Quorum;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One way to unlock an input.
 *
 * @param offers for each key of the quorum, its signature or null
 * @param tail what follows the signatures on the stack: a key, a script, a control block
 */
record Route(Quorum quorum, List<@Nullable Offer> offers, List<byte[]> tail) {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Offer(byte[] signature, BooleanSupplier verified) {}

    /** The stack, bottom first, with exactly the signatures needed; null if too few are valid. */
    @Nullable
    List<byte[]> stack() {
        List<byte[]> stack = new ArrayList<>();
        if (quorum.isCheckMultisig()) {
            // OP_CHECKMULTISIG takes one item more than it uses.
            stack.add(Transaction.NO_SCRIPT);
        }
        int missing = quorum.needed();
        for (Offer offer : offers) {
            if (missing > 0 && offer != null && offer.verified.getAsBoolean()) {
                stack.add(offer.signature);
                missing--;
            } else if (!quorum.isCheckMultisig()) {
                stack.add(Transaction.NO_SCRIPT);
            }
        }
        if (!quorum.isCheckMultisig()) {
            // The first key takes the top item.
            Collections.reverse(stack);
        }
        stack.addAll(tail);
        return missing == 0 ? stack : null;
    }
}
