/** Benchmarks. docs/performance.md gives the commands and the method. */
@NullMarked
package dev.signmill.benchmarks;

import org.jspecify.annotations.NullMarked;
