/** EIP-712: the types, the hashing of values under them, and the domain. */
@NullMarked
package dev.signmill.chains.internal.eip712;

import org.jspecify.annotations.NullMarked;
