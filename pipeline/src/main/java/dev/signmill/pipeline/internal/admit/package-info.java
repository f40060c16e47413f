/** Admit: takes requests from sources within the bound, gathers them in batches and starts their deadlines. */
@NullMarked
package dev.signmill.pipeline.internal.admit;

import org.jspecify.annotations.NullMarked;
