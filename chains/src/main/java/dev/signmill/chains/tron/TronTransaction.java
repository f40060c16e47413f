package dev.signmill.chains.tron;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.internal.signing.Payloads;
import dev.signmill.chains.internal.tron.TronPayload;
import java.time.Instant;
import java.util.List;

/**
 * A TRX transfer or a contract call, read from the bytes of {@code raw_data} alone. Both ways to make one throw {@link
 * BadPayloadException} for what will not be signed.
 */
public final class TronTransaction implements Signable {
    static {
        Payloads.register(TronTransaction.class, signable -> signable.transaction);
    }

    private final TronPayload transaction;

    private TronTransaction(TronPayload transaction) {
        this.transaction = transaction;
    }

    /** Reads a node's or tronweb's object that has {@code raw_data_hex}. Its {@code raw_data} is not signed, and is not read. */
    public static TronTransaction fromJson(String json) {
        return new TronTransaction(TronPayload.read(JsonReader.parse(json, TronPayload.FIELD)));
    }

    /** Reads the value of {@code raw_data_hex}. */
    public static TronTransaction fromHex(String rawData) {
        return new TronTransaction(TronPayload.read(new Json.Str(rawData)));
    }

    @Override
    public List<Effect> effects() {
        return transaction.effects();
    }

    /** Until then it can confirm. TRON has no nonce, so a payment that is built again before then can be made twice. */
    public Instant expiration() {
        return Instant.ofEpochMilli(transaction.expirationMillis());
    }
}
