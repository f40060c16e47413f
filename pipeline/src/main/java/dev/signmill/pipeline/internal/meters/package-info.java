/** The meters, through Micrometer. */
@NullMarked
package dev.signmill.pipeline.internal.meters;

import org.jspecify.annotations.NullMarked;
