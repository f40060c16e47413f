/** The bytes of the store format: rows, the header and key records. No I/O. */
@NullMarked
package dev.signmill.keystore.internal.records;

import org.jspecify.annotations.NullMarked;
