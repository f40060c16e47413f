/** MuSig2 and silent payments beside libsecp256k1. */
@NullMarked
package dev.signmill.benchmarks.protocols;

import org.jspecify.annotations.NullMarked;
