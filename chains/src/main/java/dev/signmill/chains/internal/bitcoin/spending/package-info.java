/** What a PSBT spends and pays, checked against the hashes that bind it. No key is known here. */
@NullMarked
package dev.signmill.chains.internal.bitcoin.spending;

import org.jspecify.annotations.NullMarked;
