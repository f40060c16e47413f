/** Output descriptors with public keys only (BIP-380 to 383, 386, 387 and 389), and the scripts that they stand for. */
@NullMarked
package dev.signmill.chains.internal.bitcoin.descriptor;

import org.jspecify.annotations.NullMarked;
