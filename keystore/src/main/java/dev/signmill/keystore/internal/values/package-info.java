/** How the machinery makes and reads the public value types, and words its refusals. */
@NullMarked
package dev.signmill.keystore.internal.values;

import org.jspecify.annotations.NullMarked;
