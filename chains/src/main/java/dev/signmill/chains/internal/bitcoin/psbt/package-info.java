/** Reads and writes PSBTs (BIP-174, BIP-370, BIP-371), and checks their form. */
@NullMarked
package dev.signmill.chains.internal.bitcoin.psbt;

import org.jspecify.annotations.NullMarked;
