/** The running command itself: its version, its temporary folders and its end. */
@NullMarked
package dev.signmill.cli.process;

import org.jspecify.annotations.NullMarked;
