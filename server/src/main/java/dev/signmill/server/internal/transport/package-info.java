/** Sockets: listening, and the limits on connections. */
@NullMarked
package dev.signmill.server.internal.transport;

import org.jspecify.annotations.NullMarked;
