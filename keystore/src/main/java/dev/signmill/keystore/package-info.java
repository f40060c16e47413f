/** Keys that rest encrypted in RocksDB. Start at {@link dev.signmill.keystore.KeyStore}. */
@NullMarked
package dev.signmill.keystore;

import org.jspecify.annotations.NullMarked;
