/** Builds refusals. A reader names only its own field and each caller adds its part, so good input pays for no path. */
@NullMarked
package dev.signmill.chains.internal.refusal;

import org.jspecify.annotations.NullMarked;
