/** Emit: gives each job its one answer, and hands answers to subscribers in order and on demand. */
@NullMarked
package dev.signmill.pipeline.internal.emit;

import org.jspecify.annotations.NullMarked;
