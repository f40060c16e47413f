/** Workers between two topics. */
@NullMarked
package dev.signmill.benchmarks.kafka;

import org.jspecify.annotations.NullMarked;
