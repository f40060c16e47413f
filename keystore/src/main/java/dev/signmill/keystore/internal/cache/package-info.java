/** Unsealed keys, kept for signing. */
@NullMarked
package dev.signmill.keystore.internal.cache;

import org.jspecify.annotations.NullMarked;
