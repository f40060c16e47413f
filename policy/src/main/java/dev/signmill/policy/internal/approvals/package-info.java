/** Signatures by which people agree to one request. */
@NullMarked
package dev.signmill.policy.internal.approvals;

import org.jspecify.annotations.NullMarked;
