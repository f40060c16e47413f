package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.addresses.EthereumAddress;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction's fields as they were given, not yet judged. Null is absent. One thread at a time. */
public final class Draft {
    public @Nullable TransactionType type;
    public @Nullable BigInteger chainId;
    public @Nullable BigInteger nonce;
    public @Nullable BigInteger gas;
    public @Nullable BigInteger gasPrice;
    public @Nullable BigInteger maxFeePerGas;
    public @Nullable BigInteger maxPriorityFeePerGas;
    public @Nullable EthereumAddress from;
    public @Nullable EthereumAddress to;
    public boolean create;
    public @Nullable BigInteger value;
    public byte @Nullable [] data;
    public @Nullable List<Access> accessList;
    public @Nullable BigInteger maxFeePerBlobGas;
    public @Nullable List<byte[]> blobVersionedHashes;
    public @Nullable List<SignedAuthorization> authorizationList;

    /** The type that was given, or else the first that has these fields. It refuses a field that the type lacks. */
    TransactionType checkedType() {
        TransactionType chosen = type != null ? type : inferredType();
        allow(chosen, "gasPrice", gasPrice, chosen.hasGasPrice());
        allow(chosen, "maxFeePerGas", maxFeePerGas, !chosen.hasGasPrice());
        allow(chosen, "maxPriorityFeePerGas", maxPriorityFeePerGas, !chosen.hasGasPrice());
        allow(chosen, "accessList", accessList, chosen != TransactionType.LEGACY);
        allow(chosen, "maxFeePerBlobGas", maxFeePerBlobGas, chosen == TransactionType.EIP4844);
        allow(chosen, "blobVersionedHashes", blobVersionedHashes, chosen == TransactionType.EIP4844);
        allow(chosen, "authorizationList", authorizationList, chosen == TransactionType.EIP7702);
        return chosen;
    }

    private TransactionType inferredType() {
        if (authorizationList != null) {
            return TransactionType.EIP7702;
        }
        if (blobVersionedHashes != null || maxFeePerBlobGas != null) {
            return TransactionType.EIP4844;
        }
        if (gasPrice == null || maxFeePerGas != null || maxPriorityFeePerGas != null) {
            return TransactionType.EIP1559;
        }
        return accessList != null ? TransactionType.EIP2930 : TransactionType.LEGACY;
    }

    private static void allow(TransactionType type, String name, @Nullable Object given, boolean allowed) {
        if (given != null && !allowed) {
            throw new BadPayloadException(
                    name,
                    "is no field of a type " + type.number() + " transaction; remove it, or use a type that has it");
        }
    }
}
