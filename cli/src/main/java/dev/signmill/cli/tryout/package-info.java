/** {@code signmill demo} and {@code signmill info}: what this machine can do. */
@NullMarked
package dev.signmill.cli.tryout;

import org.jspecify.annotations.NullMarked;
