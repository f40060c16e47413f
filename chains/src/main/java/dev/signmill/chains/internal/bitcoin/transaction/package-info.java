/** Bitcoin's transactions: their bytes and their signature hashes. Arrays are shared, and never written to. */
@NullMarked
package dev.signmill.chains.internal.bitcoin.transaction;

import org.jspecify.annotations.NullMarked;
