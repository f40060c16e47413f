/** Not API. Point formulas, written once for both paths, and the scalar path. */
@NullMarked
package dev.signmill.crypto.internal.curve;

import org.jspecify.annotations.NullMarked;
