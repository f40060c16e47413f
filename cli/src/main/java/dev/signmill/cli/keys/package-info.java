/** {@code signmill key}. */
@NullMarked
package dev.signmill.cli.keys;

import org.jspecify.annotations.NullMarked;
