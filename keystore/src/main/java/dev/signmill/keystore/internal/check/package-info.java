/** Reading all of a store to find what is not as it was written. */
@NullMarked
package dev.signmill.keystore.internal.check;

import org.jspecify.annotations.NullMarked;
