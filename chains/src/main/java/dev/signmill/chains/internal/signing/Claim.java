package dev.signmill.chains.internal.signing;

import dev.signmill.chains.Address;
import java.math.BigInteger;

/** Something that only one confirmed transaction can use. Equal by value, so it serves as a map's key. */
public sealed interface Claim {
    /** An account's nonce: 64 bits, unsigned. */
    record Nonce(BigInteger chainId, Address sender, long nonce) implements Claim {}

    /** A Bitcoin output: its transaction's id in hex, as explorers show it, and its unsigned index. */
    record Outpoint(String transactionId, int index) implements Claim {}
}
