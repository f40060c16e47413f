/** Encode: the bytes of JSON answers. */
@NullMarked
package dev.signmill.pipeline.internal.encode;

import org.jspecify.annotations.NullMarked;
