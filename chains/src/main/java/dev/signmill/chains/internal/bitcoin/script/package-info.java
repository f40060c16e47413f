/** The shapes of Bitcoin's scripts. Nothing here runs one. */
@NullMarked
package dev.signmill.chains.internal.bitcoin.script;

import org.jspecify.annotations.NullMarked;
