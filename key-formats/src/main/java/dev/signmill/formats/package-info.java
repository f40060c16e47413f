/** Other tools' key files, mnemonics and addresses. Everything here is thread-safe. It is for one-off imports and exports: the parsers it rests on take variable time, and leave copies in strings that cannot be wiped. */
@NullMarked
package dev.signmill.formats;

import org.jspecify.annotations.NullMarked;
