/** Certificates from PEM files, reloaded when they change. */
@NullMarked
package dev.signmill.server.internal.tls;

import org.jspecify.annotations.NullMarked;
