/** Addresses whose chain is not known beforehand. */
@NullMarked
package dev.signmill.pipeline.internal.addresses;

import org.jspecify.annotations.NullMarked;
