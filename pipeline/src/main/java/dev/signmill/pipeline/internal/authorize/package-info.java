/** Holds sign requests against the policy, on the workers. Loaded only where there is a guard. */
@NullMarked
package dev.signmill.pipeline.internal.authorize;

import org.jspecify.annotations.NullMarked;
