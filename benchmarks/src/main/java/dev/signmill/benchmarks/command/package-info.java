/** Short commands, from start to exit. */
@NullMarked
package dev.signmill.benchmarks.command;

import org.jspecify.annotations.NullMarked;
