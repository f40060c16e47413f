/** A store's folder, its lock and its head file. */
@NullMarked
package dev.signmill.keystore.internal.files;

import org.jspecify.annotations.NullMarked;
