package dev.signmill.chains;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a signature would allow, read from the very bytes that are signed. Amounts are in the smallest unit:
 * wei, satoshi, sun or a token's own. A field has the name that a policy's rule has for it. Later releases may add
 * kinds, so refuse one that you do not know.
 */
public interface Effect {
    /** The name in JSON and in a policy, such as {@code transfer} or {@code typedData}. */
    String kind();

    /** A payment; of a token, {@code to} is who gets it, not the contract. Proved change is none. */
    record Transfer(Asset asset, Address to, BigInteger amount) implements Effect {
        @Override
        public String kind() {
            return "transfer";
        }
    }

    /**
     * The most that the transaction can cost, in the chain's coin. On TRON it is {@code fee_limit} and the bandwidth
     * of long call data: the network charges a few TRX on top, for other bandwidth, memos and new accounts.
     *
     * @param unproved null if the amount is proved; otherwise why it is not, and what to add
     */
    record Fee(Asset asset, BigInteger amount, @Nullable String unproved) implements Effect {
        public boolean isProved() {
            return unproved == null;
        }

        @Override
        public String kind() {
            return "fee";
        }
    }

    /**
     * Anything that is not fully understood. It may move any funds that the contract has power over.
     *
     * @param asset the chain's coin, in which the value is
     * @param contract null if the transaction creates one
     * @param selector {@code 0x} and the data's first four bytes in lower case; null for a creation or shorter data
     */
    record Call(
            Asset asset,
            @Nullable Address contract,
            @Nullable String selector,
            BigInteger value) implements Effect {
        @Override
        public String kind() {
            return "call";
        }
    }

    /**
     * An EIP-712 message, which can move funds with no transaction from this key. A field that the domain lacks is
     * null: without a chain id the signature holds on every chain. The texts are the sender's, so escape them for display.
     *
     * @param contract the domain's {@code verifyingContract}
     * @param salt {@code 0x} and 32 bytes in lower case
     */
    record TypedData(
            @Nullable String domainName,
            @Nullable String domainVersion,
            @Nullable BigInteger chainId,
            @Nullable Address contract,
            @Nullable String salt,
            String primaryType)
            implements Effect {
        @Override
        public String kind() {
            return "typedData";
        }
    }

    /** EIP-7702: hands the whole account to that address's code until it is replaced. The zero address revokes. */
    record Delegation(BigInteger chainId, Address to) implements Effect {
        @Override
        public String kind() {
            return "delegation";
        }
    }

    /** Bytes under this chain's message prefix, which no transaction can have. */
    record Message(Chain chain) implements Effect {
        @Override
        public String kind() {
            return "message";
        }
    }

    /** A digest, or a message under any other hash or none: it could be any transaction. */
    record Raw() implements Effect {
        @Override
        public String kind() {
            return "raw";
        }
    }
}
