/** {@code signmill run}: compiles, caches and runs Kotlin scripts. */
@NullMarked
package dev.signmill.cli.script;

import org.jspecify.annotations.NullMarked;
