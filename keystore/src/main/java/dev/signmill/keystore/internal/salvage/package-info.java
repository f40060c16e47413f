/** Copying what still authenticates out of a damaged store, from its table files alone if need be. */
@NullMarked
package dev.signmill.keystore.internal.salvage;

import org.jspecify.annotations.NullMarked;
