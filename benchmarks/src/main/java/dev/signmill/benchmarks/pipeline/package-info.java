/** The pipeline beside the bare engine. */
@NullMarked
package dev.signmill.benchmarks.pipeline;

import org.jspecify.annotations.NullMarked;
