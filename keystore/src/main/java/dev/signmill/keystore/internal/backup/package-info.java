/** A store as one encrypted file, and back. */
@NullMarked
package dev.signmill.keystore.internal.backup;

import org.jspecify.annotations.NullMarked;
