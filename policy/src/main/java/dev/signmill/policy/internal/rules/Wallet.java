package dev.signmill.policy.internal.rules;

import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import org.jspecify.annotations.Nullable;

/**
 * A multisig wallet that some keys sign for. It has one of the two.
 *
 * @param written the descriptor or account, as in the file
 * @param descriptor proves Bitcoin change
 * @param tronAccount may own a transaction although it is not the key's address
 */
public record Wallet(
        KeySet keys,
        String written,
        @Nullable Descriptor descriptor,
        @Nullable TronAddress tronAccount) {}
