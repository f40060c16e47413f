/** The commands on an audit log. */
@NullMarked
package dev.signmill.cli.audit;

import org.jspecify.annotations.NullMarked;
