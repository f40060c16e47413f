/** Not API. Limb arithmetic modulo p and n. */
@NullMarked
package dev.signmill.crypto.internal.math;

import org.jspecify.annotations.NullMarked;
