/** The HTTP service under h2load. */
@NullMarked
package dev.signmill.benchmarks.service;

import org.jspecify.annotations.NullMarked;
