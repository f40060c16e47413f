/** A database together with its header: reading it, committing to it and following it. */
@NullMarked
package dev.signmill.keystore.internal.state;

import org.jspecify.annotations.NullMarked;
