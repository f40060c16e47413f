/** What the protocols that are written on the public scalars and points share. Not API. */
@NullMarked
package dev.signmill.crypto.internal.protocol;

import org.jspecify.annotations.NullMarked;
