/** Ethereum's Recursive Length Prefix encoding. Only the one shortest form of a value is read. */
@NullMarked
package dev.signmill.chains.internal.rlp;

import org.jspecify.annotations.NullMarked;
