/** What is shown of a key, over HTTP and by the command alike. It loads nothing of Netty. */
@NullMarked
package dev.signmill.server.internal.facts;

import org.jspecify.annotations.NullMarked;
