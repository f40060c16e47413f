package dev.signmill.chains;

/** Whoever can be paid or called. Two are equal when their chains and bytes are; each prints as its chain writes it. */
public interface Address {
    Chain chain();

    /** As in a transaction: 20 bytes for Ethereum, 21 for TRON, and the output script for Bitcoin. */
    byte[] toBytes();
}
