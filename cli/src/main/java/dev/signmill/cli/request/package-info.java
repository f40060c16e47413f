/** {@code signmill sign} and {@code signmill verify}: one request, given as options. */
@NullMarked
package dev.signmill.cli.request;

import org.jspecify.annotations.NullMarked;
