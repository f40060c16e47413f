/** Decode: the JSON of one line to its fields. */
@NullMarked
package dev.signmill.pipeline.internal.decode;

import org.jspecify.annotations.NullMarked;
