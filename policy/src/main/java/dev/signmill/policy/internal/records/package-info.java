/** The content of one line of the audit log, written and read. */
@NullMarked
package dev.signmill.policy.internal.records;

import org.jspecify.annotations.NullMarked;
