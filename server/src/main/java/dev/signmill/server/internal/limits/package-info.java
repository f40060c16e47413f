/** What the server bounds, and how callers share it. */
@NullMarked
package dev.signmill.server.internal.limits;

import org.jspecify.annotations.NullMarked;
