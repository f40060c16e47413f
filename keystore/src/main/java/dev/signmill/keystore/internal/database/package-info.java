/** RocksDB, and nothing about keys. */
@NullMarked
package dev.signmill.keystore.internal.database;

import org.jspecify.annotations.NullMarked;
