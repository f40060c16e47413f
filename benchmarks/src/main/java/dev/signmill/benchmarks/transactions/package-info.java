/** Transactions beside web3j and bitcoinj, and under a policy. */
@NullMarked
package dev.signmill.benchmarks.transactions;

import org.jspecify.annotations.NullMarked;
