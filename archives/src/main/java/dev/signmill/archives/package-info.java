/** Lays out what goes into each archive: the jars, their bill of materials and their licences. Never shipped. */
@NullMarked
package dev.signmill.archives;

import org.jspecify.annotations.NullMarked;
