/** Each chain's addresses, with their checksums. All are immutable. */
@NullMarked
package dev.signmill.chains.addresses;

import org.jspecify.annotations.NullMarked;
