/** AES-GCM, and small chores on secrets. It knows nothing of stores. */
@NullMarked
package dev.signmill.keystore.internal.sealing;

import org.jspecify.annotations.NullMarked;
