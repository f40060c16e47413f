/** Finds the inputs and the change of one key, and puts its signatures into the PSBT. */
@NullMarked
package dev.signmill.chains.internal.bitcoin.signing;

import org.jspecify.annotations.NullMarked;
