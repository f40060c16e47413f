/** Turns a policy's files into a rulebook, whole or not at all. */
@NullMarked
package dev.signmill.policy.internal.reading;

import org.jspecify.annotations.NullMarked;
