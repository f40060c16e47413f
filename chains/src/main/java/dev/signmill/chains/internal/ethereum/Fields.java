package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.rlp.RlpReader;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The readers and rules of fields that transactions and authorizations share. */
final class Fields {
    private static final BigInteger LAST_NONCE = BigInteger.ONE.shiftLeft(64).subtract(BigInteger.ONE);

    private Fields() {}

    static EthereumAddress address(Json json) {
        return EthereumAddress.parse(Values.text(json));
    }

    static EthereumAddress address(RlpReader reader) {
        return EthereumAddress.fromBytes(reader.string());
    }

    static BigInteger unsigned(String name, @Nullable BigInteger value, int bits) {
        if (value == null) {
            throw Values.missing(name);
        }
        try {
            return Integers.unsigned(value, bits);
        } catch (BadPayloadException e) {
            throw Refusals.under(name, e);
        }
    }

    static BigInteger chainId(@Nullable BigInteger value) {
        if (value == null || value.signum() == 0) {
            throw new BadPayloadException(
                    "chainId",
                    "is " + (value == null ? "missing" : "0")
                            + ", so the signature would hold on every chain; give the chain's id, such as 1 for Ethereum");
        }
        return unsigned("chainId", value, 256);
    }

    static BigInteger nonce(@Nullable BigInteger value) {
        BigInteger nonce = unsigned("nonce", value, 64);
        if (nonce.equals(LAST_NONCE)) {
            throw new BadPayloadException(
                    "nonce", "is 2^64 - 1, which no account can use (EIP-2681); give the account's next nonce");
        }
        return nonce;
    }
}
