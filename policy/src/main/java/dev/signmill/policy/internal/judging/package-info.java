/** Holds one request against the rules. It only computes, and keeps no state. */
@NullMarked
package dev.signmill.policy.internal.judging;

import org.jspecify.annotations.NullMarked;
