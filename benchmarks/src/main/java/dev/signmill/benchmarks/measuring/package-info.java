/** What every benchmark shares: its inputs, and turns against the drift of the machine. */
@NullMarked
package dev.signmill.benchmarks.measuring;

import org.jspecify.annotations.NullMarked;
