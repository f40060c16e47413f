/** The checksummed texts of addresses, and the hashes behind them. */
@NullMarked
package dev.signmill.chains.internal.encoding;

import org.jspecify.annotations.NullMarked;
