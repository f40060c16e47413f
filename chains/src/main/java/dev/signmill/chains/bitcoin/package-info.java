/** Bitcoin's partially signed transactions. */
@NullMarked
package dev.signmill.chains.bitcoin;

import org.jspecify.annotations.NullMarked;
