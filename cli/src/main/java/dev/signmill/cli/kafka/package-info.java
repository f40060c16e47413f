/** {@code signmill kafka}, and its metrics. */
@NullMarked
package dev.signmill.cli.kafka;

import org.jspecify.annotations.NullMarked;
