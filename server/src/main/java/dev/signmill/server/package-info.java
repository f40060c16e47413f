/** The pipeline over HTTP; start at {@link dev.signmill.server.SigningServer}. */
@NullMarked
package dev.signmill.server;

import org.jspecify.annotations.NullMarked;
