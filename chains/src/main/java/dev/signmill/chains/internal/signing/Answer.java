package dev.signmill.chains.internal.signing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a result, with the texts as the chain's tools write them. What is null, or −1, is left out.
 *
 * @param signature in the payload's default format; the wire shows it as bare hex
 */
@SuppressWarnings("ArrayRecordComponent")
public record Answer(
        byte @Nullable [] signature,
        int recoveryId,
        @Nullable String signedTransaction,
        @Nullable String transactionId,
        @Nullable String from,
        @Nullable Psbt psbt) {
    /**
     * The fields {@code psbt}, {@code signedInputs} and {@code complete}.
     *
     * @param binary set only if the PSBT came in binary; the text is then base64
     */
    public record Psbt(String encoded, byte @Nullable [] binary, List<Integer> signedInputs, boolean complete) {}
}
