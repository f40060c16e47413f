/** The signmill command. Not API: docs/guides/command-line.md is its contract. */
@NullMarked
package dev.signmill.cli;

import org.jspecify.annotations.NullMarked;
