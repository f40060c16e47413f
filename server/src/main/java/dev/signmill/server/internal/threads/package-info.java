/** The server's own threads, and its log. */
@NullMarked
package dev.signmill.server.internal.threads;

import org.jspecify.annotations.NullMarked;
