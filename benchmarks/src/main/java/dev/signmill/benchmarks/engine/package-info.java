/** The engine beside libsecp256k1 and Bouncy Castle. */
@NullMarked
package dev.signmill.benchmarks.engine;

import org.jspecify.annotations.NullMarked;
