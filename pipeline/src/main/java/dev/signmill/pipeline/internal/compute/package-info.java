/** Compute: the pinned workers, their queue, and the stage that runs the engine. */
@NullMarked
package dev.signmill.pipeline.internal.compute;

import org.jspecify.annotations.NullMarked;
