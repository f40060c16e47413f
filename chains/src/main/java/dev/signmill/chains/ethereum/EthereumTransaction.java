package dev.signmill.chains.ethereum;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.abi.CallData;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.ethereum.Access;
import dev.signmill.chains.internal.ethereum.Draft;
import dev.signmill.chains.internal.ethereum.SignedAuthorization;
import dev.signmill.chains.internal.ethereum.TransactionPayload;
import dev.signmill.chains.internal.ethereum.TransactionReader;
import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.signing.Payloads;
import dev.signmill.crypto.RecoverableSignature;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An unsigned transaction of type 0 to 4. Every way to make one throws {@link BadPayloadException} for what will not be signed.
 *
 * <pre>{@code
 * EthereumTransaction.builder()
 *         .chainId(1).nonce(7).gas(65_000).fees(maxFeePerGas, maxPriorityFeePerGas)
 *         .tokenTransfer(usdt, EthereumAddress.parse(customer), BigInteger.valueOf(1_500_000))
 *         .build();
 * }</pre>
 */
public final class EthereumTransaction implements Signable {
    static {
        Payloads.register(EthereumTransaction.class, signable -> signable.transaction);
    }

    private final TransactionPayload transaction;

    private EthereumTransaction(TransactionPayload transaction) {
        this.transaction = transaction;
    }

    /** Reads the object of Ethereum's JSON-RPC, as ethers, viem and web3j write it. */
    public static EthereumTransaction fromJson(String json) {
        return new EthereumTransaction(TransactionReader.read(JsonReader.parse(json, TransactionPayload.FIELD)));
    }

    /** Reads the unsigned serialization, with or without {@code 0x}. It cannot ask for a creation, so it needs a recipient. */
    public static EthereumTransaction fromHex(String unsigned) {
        return new EthereumTransaction(TransactionReader.read(new Json.Str(unsigned)));
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public List<Effect> effects() {
        return transaction.effects();
    }

    /** The unsigned serialization, whose Keccak-256 is signed, after {@code 0x}. */
    public String toHex() {
        return HexText.prefixed(transaction.toUnsigned());
    }

    /**
     * Needs a chain id, a nonce, gas, a price and one action; the type follows from what is set. Amounts are in wei, or a token's
     * smallest unit. A later action replaces an earlier one, so that a builder can make a run of payments. One thread at a time.
     */
    public static final class Builder {
        private final Draft draft = new Draft();

        private Builder() {}

        public Builder chainId(long chainId) {
            return chainId(BigInteger.valueOf(chainId));
        }

        public Builder chainId(BigInteger chainId) {
            draft.chainId = chainId;
            return this;
        }

        public Builder nonce(long nonce) {
            draft.nonce = BigInteger.valueOf(nonce);
            return this;
        }

        /** The most gas that it may use. */
        public Builder gas(long gas) {
            draft.gas = BigInteger.valueOf(gas);
            return this;
        }

        /** EIP-1559's prices. */
        public Builder fees(BigInteger maxFeePerGas, BigInteger maxPriorityFeePerGas) {
            draft.maxFeePerGas = maxFeePerGas;
            draft.maxPriorityFeePerGas = maxPriorityFeePerGas;
            return this;
        }

        /** The one price of types 0 and 1, in place of {@link #fees}. */
        public Builder gasPrice(BigInteger gasPrice) {
            draft.gasPrice = gasPrice;
            return this;
        }

        /** Refuses any key but this account's. */
        public Builder from(EthereumAddress sender) {
            draft.from = sender;
            return this;
        }

        /** The action of paying the chain's coin. */
        public Builder transfer(EthereumAddress recipient, BigInteger amount) {
            return call(recipient, new byte[0], amount);
        }

        /** The action of paying an ERC-20 token. */
        public Builder tokenTransfer(EthereumAddress token, EthereumAddress recipient, BigInteger amount) {
            BigInteger checked = Refusals.within("amount", amount, given -> Integers.unsigned(given, 256));
            return call(token, CallData.transfer(recipient.toBytes(), checked), BigInteger.ZERO);
        }

        /** The action of calling a contract. */
        public Builder call(EthereumAddress contract, byte[] data, BigInteger value) {
            return action(Objects.requireNonNull(contract), data, value);
        }

        /** The action of deploying a contract. */
        public Builder create(byte[] code, BigInteger value) {
            return action(null, code, value);
        }

        /** Adds an entry to the access list. Each key has 32 bytes. */
        public Builder access(EthereumAddress address, List<byte[]> storageKeys) {
            List<byte[]> keys = Refusals.within(
                    "storageKeys",
                    storageKeys,
                    given -> given.stream()
                            .map(key -> Values.ofLength(key.clone(), 32))
                            .toList());
            draft.accessList = with(draft.accessList, new Access(address, keys));
            return this;
        }

        /** Makes it type 3. The sidecar is not signed: add it to the signed transaction. */
        public Builder blobs(BigInteger maxFeePerBlobGas, List<byte[]> versionedHashes) {
            draft.maxFeePerBlobGas = maxFeePerBlobGas;
            draft.blobVersionedHashes =
                    versionedHashes.stream().map(byte[]::clone).toList();
            return this;
        }

        /** Adds a signed authorization, which makes it type 4. */
        public Builder authorization(Authorization authorization, RecoverableSignature signature) {
            draft.authorizationList =
                    with(draft.authorizationList, SignedAuthorization.of(authorization.fields, signature));
            return this;
        }

        public EthereumTransaction build() {
            return new EthereumTransaction(TransactionPayload.of(draft));
        }

        private Builder action(@Nullable EthereumAddress to, byte[] data, BigInteger value) {
            draft.to = to;
            draft.create = to == null;
            draft.data = data.clone();
            draft.value = Objects.requireNonNull(value);
            return this;
        }

        private static <T> List<T> with(@Nullable List<T> list, T item) {
            List<T> longer = list == null ? new ArrayList<>() : list;
            longer.add(item);
            return longer;
        }
    }
}
