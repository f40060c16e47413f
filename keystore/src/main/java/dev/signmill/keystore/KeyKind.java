package dev.signmill.keystore;

/** What a stored key is. Later releases may add more. */
public enum KeyKind {
    /** One key. */
    SINGLE,

    /** One key whose legacy Bitcoin address is that of its uncompressed public key, as from an old WIF. */
    UNCOMPRESSED,

    /** A BIP-32 key, which signs at any path below it without storing children. */
    HD
}
