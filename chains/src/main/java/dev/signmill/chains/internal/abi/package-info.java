/** What Ethereum and TRON share: 32-byte words, and the call data of a token transfer. */
@NullMarked
package dev.signmill.chains.internal.abi;

import org.jspecify.annotations.NullMarked;
