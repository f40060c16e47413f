/** What every request passes on the way to its route and back. */
@NullMarked
package dev.signmill.server.internal.front;

import org.jspecify.annotations.NullMarked;
