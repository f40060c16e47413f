/** Standard output, messages, questions and progress, and the failure that ends a command. */
@NullMarked
package dev.signmill.cli.terminal;

import org.jspecify.annotations.NullMarked;
