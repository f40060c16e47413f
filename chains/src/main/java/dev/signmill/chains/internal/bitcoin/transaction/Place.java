package dev.signmill.chains.internal.bitcoin.transaction;

import dev.signmill.chains.BadPayloadException;

/** Where in a request a fault lies, such as {@code psbt.inputs[3].witness_utxo}. The text is made only for an error. */
public record Place(String part, int index, String field) {
    public static Place of(String part) {
        return new Place(part, -1, "");
    }

    public Place field(String name) {
        return new Place(part, index, name);
    }

    public BadPayloadException refuse(String why) {
        return new BadPayloadException(
                part + (index < 0 ? "" : "[" + index + "]") + (field.isEmpty() ? "" : "." + field), why);
    }
}
