/** Charges the limits and writes the audit log, before any answer is published. Loaded only where there is a guard. */
@NullMarked
package dev.signmill.pipeline.internal.record;

import org.jspecify.annotations.NullMarked;
