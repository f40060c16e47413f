/** {@code signmill stream}. */
@NullMarked
package dev.signmill.cli.stream;

import org.jspecify.annotations.NullMarked;
