/** The audit folder: its lines, and the files beside them. Damage throws an {@code IOException} that names the mend. */
@NullMarked
package dev.signmill.policy.internal.log;

import org.jspecify.annotations.NullMarked;
