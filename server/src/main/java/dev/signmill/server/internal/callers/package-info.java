/** Who is asking. */
@NullMarked
package dev.signmill.server.internal.callers;

import org.jspecify.annotations.NullMarked;
