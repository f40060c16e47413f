/** Options that several commands share, and the store and workers that they start. */
@NullMarked
package dev.signmill.cli.options;

import org.jspecify.annotations.NullMarked;
