/** Protocol Buffers, in only the form that a TRON node would write again byte for byte. */
@NullMarked
package dev.signmill.chains.internal.protobuf;

import org.jspecify.annotations.NullMarked;
