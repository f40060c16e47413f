package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.BadPayloadException;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's gas and prices, judged.
 *
 * @param priorityFee null where the type has one gas price
 * @param feePerBlobGas null without blobs
 */
record Costs(
        BigInteger gas,
        BigInteger feePerGas,
        @Nullable BigInteger priorityFee,
        @Nullable BigInteger feePerBlobGas) {
    private static final long GAS_PER_BLOB = 131_072;

    static Costs of(Draft draft, TransactionType type) {
        BigInteger gas = Fields.unsigned("gas", draft.gas, 64);
        String name = type.hasGasPrice() ? "gasPrice" : "maxFeePerGas";
        BigInteger fee = Fields.unsigned(name, type.hasGasPrice() ? draft.gasPrice : draft.maxFeePerGas, 256);
        if (gas.bitLength() + fee.bitLength() > 256 && gas.multiply(fee).bitLength() > 256) {
            throw new BadPayloadException(
                    name, "times the gas exceeds 256 bits; give a price in wei for one unit of gas");
        }
        if (type.hasGasPrice()) {
            return new Costs(gas, fee, null, null);
        }
        BigInteger priority = Fields.unsigned("maxPriorityFeePerGas", draft.maxPriorityFeePerGas, 256);
        if (priority.compareTo(fee) > 0) {
            throw new BadPayloadException(
                    "maxPriorityFeePerGas",
                    "is above maxFeePerGas, which includes it; lower it, or raise maxFeePerGas");
        }
        boolean blobs = type == TransactionType.EIP4844;
        return new Costs(
                gas, fee, priority, blobs ? Fields.unsigned("maxFeePerBlobGas", draft.maxFeePerBlobGas, 256) : null);
    }

    BigInteger maximum(int blobs) {
        BigInteger execution = gas.multiply(feePerGas);
        return feePerBlobGas == null
                ? execution
                : execution.add(feePerBlobGas.multiply(BigInteger.valueOf(GAS_PER_BLOB * blobs)));
    }
}
