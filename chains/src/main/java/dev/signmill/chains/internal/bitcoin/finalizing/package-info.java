/** Verifies the signatures of a PSBT, and turns them into scriptSigs and witnesses. */
@NullMarked
package dev.signmill.chains.internal.bitcoin.finalizing;

import org.jspecify.annotations.NullMarked;
