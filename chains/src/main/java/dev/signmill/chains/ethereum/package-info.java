/** Ethereum's transactions, typed data and authorizations, for any chain id. All but the builder are immutable. */
@NullMarked
package dev.signmill.chains.ethereum;

import org.jspecify.annotations.NullMarked;
