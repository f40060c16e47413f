package dev.signmill.chains.ethereum;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.ethereum.AuthorizationPayload;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.signing.Payloads;
import java.math.BigInteger;
import java.util.List;

/**
 * An EIP-7702 authorization, which hands the signer's whole account to a contract's code until it is replaced. The zero address
 * revokes. Both ways to make one throw {@link BadPayloadException}, above all for chain id 0, which means every chain.
 */
public final class Authorization implements Signable {
    static {
        Payloads.register(Authorization.class, signable -> signable.fields);
    }

    final AuthorizationPayload fields;

    private Authorization(AuthorizationPayload fields) {
        this.fields = fields;
    }

    /** If the same account sends the transaction, the nonce is the transaction's plus 1. */
    public static Authorization of(long chainId, EthereumAddress target, long nonce) {
        return new Authorization(Refusals.within(
                AuthorizationPayload.FIELD,
                target,
                address -> new AuthorizationPayload(BigInteger.valueOf(chainId), address, BigInteger.valueOf(nonce))));
    }

    /** Reads an object with {@code chainId}, {@code address} and {@code nonce}. */
    public static Authorization fromJson(String json) {
        return new Authorization(AuthorizationPayload.read(JsonReader.parse(json, AuthorizationPayload.FIELD)));
    }

    @Override
    public List<Effect> effects() {
        return fields.effects();
    }
}
