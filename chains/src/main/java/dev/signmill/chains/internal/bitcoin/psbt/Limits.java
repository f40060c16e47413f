package dev.signmill.chains.internal.bitcoin.psbt;

/** How large a PSBT may be. Nodes relay 100,000 virtual bytes: at most 2,439 inputs, or 3,225 P2WPKH outputs. */
public final class Limits {
    /** Once decoded. */
    public static final int BYTES = 8 << 20;

    /** Hex with line ends. */
    public static final int TEXT = 3 * BYTES;

    /** Of the unsigned transaction: no block holds more. */
    public static final int TRANSACTION_BYTES = 1_000_000;

    public static final int INPUTS = 10_000;
    public static final int OUTPUTS = 20_000;

    /** Of all maps together. */
    public static final int FIELDS = 250_000;

    /** Distinct paths that may be the signing key's, each of which costs a derivation. */
    public static final int PATHS = 20_000;

    /** Below the signing key. */
    public static final int PATH_STEPS = 12;

    /** That are derived from descriptors, to prove the change of one request. */
    public static final int DESCRIPTOR_KEYS = 50_000;

    /** That one request makes. */
    public static final int SIGNATURES = 20_000;

    /** Legacy inputs times the size of the unsigned transaction, which each of them hashes. */
    public static final long LEGACY_HASHED_BYTES = 256L << 20;

    private Limits() {}
}
