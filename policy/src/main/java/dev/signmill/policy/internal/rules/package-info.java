/** What a policy says. All of it is immutable. */
@NullMarked
package dev.signmill.policy.internal.rules;

import org.jspecify.annotations.NullMarked;
