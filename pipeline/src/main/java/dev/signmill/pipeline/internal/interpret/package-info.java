/** Works out what a transaction does under its key, and which signatures it needs. */
@NullMarked
package dev.signmill.pipeline.internal.interpret;

import org.jspecify.annotations.NullMarked;
