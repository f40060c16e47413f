/** Signmill's own routes. */
@NullMarked
package dev.signmill.server.internal.routes;

import org.jspecify.annotations.NullMarked;
