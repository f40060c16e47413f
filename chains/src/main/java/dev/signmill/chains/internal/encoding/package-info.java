/** Hex, the checksummed texts of addresses, and hashes. */
@NullMarked
package dev.signmill.chains.internal.encoding;

import org.jspecify.annotations.NullMarked;
