/** Ethereum's transactions and authorizations. JSON, RLP and the builder each fill a draft, and one set of rules judges it. */
@NullMarked
package dev.signmill.chains.internal.ethereum;

import org.jspecify.annotations.NullMarked;
