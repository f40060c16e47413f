/** {@code signmill serve} and {@code signmill token}. */
@NullMarked
package dev.signmill.cli.serve;

import org.jspecify.annotations.NullMarked;
