/** Runs the packaged command, and feeds it. */
@NullMarked
package dev.signmill.benchmarks.process;

import org.jspecify.annotations.NullMarked;
