package dev.signmill.chains.bitcoin;

import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtEncoding;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtReader;
import dev.signmill.chains.internal.bitcoin.signing.PsbtPayload;
import dev.signmill.chains.internal.bitcoin.spending.Payments;
import dev.signmill.chains.internal.signing.Payloads;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * A partially signed Bitcoin transaction, of version 0 or 2, that is well formed. Immutable. It is answered in the version
 * and the encoding in which it came.
 */
public final class Psbt implements Signable {
    static {
        Payloads.register(Psbt.class, signable -> signable.content);
    }

    private static final Payments PAYMENTS = new Payments(BitcoinAddress::fromScript);

    private final PsbtPayload content;

    private Psbt(PsbtPayload content) {
        this.content = content;
    }

    /**
     * Reads base64 or hex.
     *
     * @throws dev.signmill.chains.BadPayloadException naming the field at fault
     */
    public static Psbt parse(String text) {
        String trimmed = PsbtEncoding.trim(text);
        PsbtEncoding encoding = PsbtEncoding.of(trimmed);
        return read(encoding.decode(trimmed), encoding);
    }

    /**
     * Reads the content of a file: binary, base64 or hex.
     *
     * @throws dev.signmill.chains.BadPayloadException naming the field at fault
     */
    public static Psbt parse(byte[] file) {
        PsbtEncoding.checkLength(file.length);
        return PsbtReader.hasMagic(file)
                ? read(file, PsbtEncoding.BINARY)
                : parse(new String(file, StandardCharsets.UTF_8));
    }

    private static Psbt read(byte[] bytes, PsbtEncoding encoding) {
        return new Psbt(new PsbtPayload(PsbtReader.read(bytes), encoding, false, PAYMENTS, List.of()));
    }

    /**
     * The same PSBT, asking that signing also make final each input with enough valid signatures, and extract the
     * transaction if all are. That erases what other signers need, so ask it of the last.
     */
    public Psbt finalizing() {
        return new Psbt(new PsbtPayload(content.psbt(), content.encoding(), true, PAYMENTS, List.of()));
    }

    /**
     * With no key, change counts as a payment. If an input does not say what it spends, the fee is unproved and zero.
     *
     * @throws dev.signmill.chains.BadPayloadException if a parent or a script is not what its input spends
     */
    @Override
    public List<Effect> effects() {
        return content.effects();
    }

    /** The binary form. */
    public byte[] toBytes() {
        return content.psbt().toBytes();
    }

    /** In hex if it came so, and otherwise in base64. */
    @Override
    public String toString() {
        return content.encoding().toText(toBytes());
    }
}
