/** Streams of sign, verify and recover requests. Start at {@link dev.signmill.pipeline.Pipeline}; {@link dev.signmill.pipeline.Wire} has the JSON form. */
@NullMarked
package dev.signmill.pipeline;

import org.jspecify.annotations.NullMarked;
