/** Not API. The only package that touches the Vector API; loaded only where that module is present. */
@NullMarked
package dev.signmill.crypto.internal.vector;

import org.jspecify.annotations.NullMarked;
