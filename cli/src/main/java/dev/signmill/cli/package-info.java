/** The signmill command. Not API: docs/command-line.md is its contract. */
@NullMarked
package dev.signmill.cli;

import org.jspecify.annotations.NullMarked;
