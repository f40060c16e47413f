/** The commands on a policy, and approvals. */
@NullMarked
package dev.signmill.cli.policy;

import org.jspecify.annotations.NullMarked;
