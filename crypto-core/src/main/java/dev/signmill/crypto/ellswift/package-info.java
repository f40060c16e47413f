/** ElligatorSwift (BIP-324): public keys that look like random bytes, and the key exchange on them. */
@NullMarked
package dev.signmill.crypto.ellswift;

import org.jspecify.annotations.NullMarked;
