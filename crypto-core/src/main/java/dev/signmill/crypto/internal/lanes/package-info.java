/** Not API. The lane path, its warm-up and its checks. */
@NullMarked
package dev.signmill.crypto.internal.lanes;

import org.jspecify.annotations.NullMarked;
