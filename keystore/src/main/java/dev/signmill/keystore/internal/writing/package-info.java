/** The changes that a store can undergo. */
@NullMarked
package dev.signmill.keystore.internal.writing;

import org.jspecify.annotations.NullMarked;
