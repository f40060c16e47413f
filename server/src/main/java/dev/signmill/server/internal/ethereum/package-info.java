/** Web3Signer's Ethereum routes, and JSON-RPC. */
@NullMarked
package dev.signmill.server.internal.ethereum;

import org.jspecify.annotations.NullMarked;
