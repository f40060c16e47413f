/** What goes back: answers, refusals and their statuses. */
@NullMarked
package dev.signmill.server.internal.reply;

import org.jspecify.annotations.NullMarked;
