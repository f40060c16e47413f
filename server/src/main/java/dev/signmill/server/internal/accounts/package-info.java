/** Stored keys, found by Ethereum address or public key. */
@NullMarked
package dev.signmill.server.internal.accounts;

import org.jspecify.annotations.NullMarked;
