/** Read: bytes to runs of lines. It only moves bytes. */
@NullMarked
package dev.signmill.pipeline.internal.read;

import org.jspecify.annotations.NullMarked;
