/** YAML as text with places, for errors that give a line and a column. */
@NullMarked
package dev.signmill.policy.internal.yaml;

import org.jspecify.annotations.NullMarked;
