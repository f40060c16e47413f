package dev.signmill.chains.ethereum;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.chains.internal.eip712.TypedDataPayload;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.internal.signing.Payloads;
import java.util.List;

/** An EIP-712 message with its domain and types. */
public final class TypedData implements Signable {
    static {
        Payloads.register(TypedData.class, signable -> signable.message);
    }

    private final TypedDataPayload message;

    private TypedData(TypedDataPayload message) {
        this.message = message;
    }

    /**
     * Reads the object of {@code eth_signTypedData_v4}.
     *
     * @throws BadPayloadException unless every value is declared, present and of its type
     */
    public static TypedData fromJson(String json) {
        return new TypedData(TypedDataPayload.read(JsonReader.parse(json, TypedDataPayload.FIELD)));
    }

    @Override
    public List<Effect> effects() {
        return message.effects();
    }

    /** The 32 bytes that are signed, to verify or recover with. */
    public byte[] digest() {
        return message.digest();
    }
}
