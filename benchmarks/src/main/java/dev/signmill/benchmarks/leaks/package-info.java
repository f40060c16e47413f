/** Whether time depends on a secret. */
@NullMarked
package dev.signmill.benchmarks.leaks;

import org.jspecify.annotations.NullMarked;
