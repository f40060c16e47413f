/** {@code signmill init} and {@code signmill store}. */
@NullMarked
package dev.signmill.cli.store;

import org.jspecify.annotations.NullMarked;
