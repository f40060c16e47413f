package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import java.util.OptionalInt;

/** An output that a {@link SilentScanner} has found to be its own. */
public final class SilentPayment {
    private final int transaction;
    private final int output;
    private final int label;
    private final NonZeroPoint outputKey;
    private final Scalar tweak;

    SilentPayment(int transaction, int output, int label, NonZeroPoint outputKey, Scalar tweak) {
        this.transaction = transaction;
        this.output = output;
        this.label = label;
        this.outputKey = outputKey;
        this.tweak = tweak;
    }

    /** The transaction's place in the list that was scanned. */
    public int transaction() {
        return transaction;
    }

    /** The output's index in its transaction. */
    public int output() {
        return output;
    }

    /** Of the address that was paid: 0 for change, and empty for the one without a label. */
    public OptionalInt label() {
        return label == Labels.NONE ? OptionalInt.empty() : OptionalInt.of(label);
    }

    /** The key whose x is in the output. */
    public NonZeroPoint outputKey() {
        return outputKey;
    }

    /**
     * What the spend key lacks of the output's key. It is this object's own, and secret until you wipe it: alone it links the
     * output to the address, and with the output's secret key it gives the spend key.
     */
    public Scalar tweak() {
        return tweak;
    }

    /**
     * A new key, which spends the output by {@code Schnorr.sign}, with no Taproot tweak. The caller wipes it.
     *
     * @throws IllegalArgumentException if this is not the address's spend key
     */
    public SigningKey spendingKey(SigningKey spendKey) {
        SigningKey key = spendKey.tweakAdd(tweak).orElseThrow(SilentPayment::wrongKey);
        if (!key.publicKey().equals(outputKey)) {
            key.wipe();
            throw wrongKey();
        }
        return key;
    }

    private static IllegalArgumentException wrongKey() {
        return new IllegalArgumentException("this is not the spend key of the address that was paid");
    }

    @Override
    public String toString() {
        return "SilentPayment[transaction=" + transaction + ", output=" + output
                + (label == Labels.NONE ? "" : ", label=" + label) + "]";
    }
}
