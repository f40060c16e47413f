/** Bitcoin: partially signed transactions, and addresses. */
@NullMarked
package dev.signmill.chains.bitcoin;

import org.jspecify.annotations.NullMarked;
