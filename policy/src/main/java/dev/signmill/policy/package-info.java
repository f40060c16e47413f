/** Decides what may be signed, and keeps the proof. A {@link dev.signmill.policy.Guard} puts both in force in a pipeline. */
@NullMarked
package dev.signmill.policy;

import org.jspecify.annotations.NullMarked;
