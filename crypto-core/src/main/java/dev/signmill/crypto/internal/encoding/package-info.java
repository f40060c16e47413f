/** The encodings and hashes of Bitcoin that the JDK lacks. Not API. */
@NullMarked
package dev.signmill.crypto.internal.encoding;

import org.jspecify.annotations.NullMarked;
