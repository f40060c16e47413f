/** The command that says what a signature would allow. */
@NullMarked
package dev.signmill.cli.inspect;

import org.jspecify.annotations.NullMarked;
