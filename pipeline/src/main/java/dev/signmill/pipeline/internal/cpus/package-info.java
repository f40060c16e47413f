/** Which CPUs the process may use, and pinning a thread to one. */
@NullMarked
package dev.signmill.pipeline.internal.cpus;

import org.jspecify.annotations.NullMarked;
