/** What moves between the stages, and the narrow interfaces through which they know each other. */
@NullMarked
package dev.signmill.pipeline.internal.batch;

import org.jspecify.annotations.NullMarked;
