/** What Signmill's other modules need of a guard or a policy, and its users do not. */
@NullMarked
package dev.signmill.policy.internal.access;

import org.jspecify.annotations.NullMarked;
