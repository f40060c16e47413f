/** A small JSON tree that loses nothing: repeated names stay, and numbers keep their text. */
@NullMarked
package dev.signmill.chains.internal.json;

import org.jspecify.annotations.NullMarked;
