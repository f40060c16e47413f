/** What commands read: hex, files and secrets. */
@NullMarked
package dev.signmill.cli.input;

import org.jspecify.annotations.NullMarked;
