/** How the pipeline signs anything: a payload names the public keys it needs, plans with them, and assembles the answer. Every step only computes, with no lock or I/O. Arrays are handed over, not copied, and nobody writes to them. */
@NullMarked
package dev.signmill.chains.internal.signing;

import org.jspecify.annotations.NullMarked;
