/** What each key has spent and when, and what is left of each limit. One thread at a time. */
@NullMarked
package dev.signmill.policy.internal.ledger;

import org.jspecify.annotations.NullMarked;
