package dev.signmill.formats;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the forms in which other tools keep keys; docs/reference/key-formats.md lists them.
 * A password is its bytes, which for text are UTF-8.
 */
public final class KeyFiles {
    /** No key file comes near this size. */
    public static final int MAX_BYTES = 1 << 20;

    private KeyFiles() {}

    /**
     * Detects the form and reads the key.
     *
     * @param password of an encrypted file, or a mnemonic's passphrase; null if none was given
     * @throws KeyFormatException if it cannot be read
     */
    public static ImportedKey read(byte[] content, byte @Nullable [] password) {
        return new FormDetector(password, null).read(requireSmall(content));
    }

    /**
     * As {@link #read}, for a file that may list several keys, such as Bitcoin Core's {@code dumpwallet}. They come in
     * its order, and there is at least one. If one cannot be read, none is returned.
     */
    public static List<ImportedKey> readAll(byte[] content, byte @Nullable [] password) {
        return new FormDetector(password, null).readAll(requireSmall(content));
    }

    /**
     * As {@link #read}, for a single key whose address or public key is known. It must {@linkplain Addresses#matches
     * match} that, and may then be hex with its leading zeros dropped. An HD key has many addresses, and is refused.
     */
    public static ImportedKey.Single readSingle(byte[] content, byte @Nullable [] password, String expected) {
        ImportedKey key = new FormDetector(password, expected).read(requireSmall(content));
        if (key instanceof ImportedKey.Single single) {
            return single;
        }
        key.wipe();
        throw new KeyFormatException(
                KeyFormatException.Reason.NOT_SINGLE, "this is an HD key; read it as one, and check a child's address");
    }

    /**
     * Reads a public key: PEM or DER of one or of a certificate, a JWK, a cloud KMS's JSON, or 33 or 65 bytes, raw or in hex
     * or base64.
     *
     * @throws KeyFormatException if it cannot be read, or is on another curve
     */
    public static NonZeroPoint readPublic(byte[] content) {
        return PublicKeys.read(requireSmall(content));
    }

    private static byte[] requireSmall(byte[] content) {
        if (content.length > MAX_BYTES) {
            throw KeyFormatException.unsupported("it is over 1 MiB, which no key file is");
        }
        return content;
    }

    /** An Ethereum V3 key file, with the scrypt cost that geth uses; it takes 256 MiB of heap. */
    public static String toV3Json(SigningKey key, byte[] password) {
        return V3Json.write(key, password);
    }

    /** An encrypted PKCS #8 key in PEM: PBKDF2 with 600,000 rounds of HMAC-SHA-256, and AES-256-CBC. */
    public static String toPkcs8Pem(SigningKey key, byte[] password) {
        return PemWriting.encryptedPrivateKey(key, password);
    }

    /** Bitcoin's wallet import format. It is not encrypted. */
    public static String toWif(SigningKey key, Network network) {
        return Base58Keys.toWif(key, network, false);
    }

    /** As {@link #toWif(SigningKey, Network)}, for a key whose legacy address is {@linkplain Addresses#p2pkhUncompressed uncompressed}. */
    public static String toUncompressedWif(SigningKey key, Network network) {
        return Base58Keys.toWif(key, network, true);
    }

    /**
     * Either WIF.
     *
     * @deprecated Use {@link #toWif(SigningKey, Network)} or {@link #toUncompressedWif}, which say which.
     */
    @Deprecated
    public static String toWif(SigningKey key, Network network, boolean uncompressed) {
        return Base58Keys.toWif(key, network, uncompressed);
    }

    /** An {@code xprv} or {@code tprv}, from the 74 bytes of the key store's {@code ExtendedKey.toBytes}. */
    public static String toXprv(byte[] extendedKey, Network network) {
        return Base58Keys.toExtended(network.xprvVersion, extendedKey, true);
    }

    /** An {@code xpub} or {@code tpub}, from the 74 bytes of the key store's {@code extendedPublicKey}. */
    public static String toXpub(byte[] extendedPublicKey, Network network) {
        return Base58Keys.toExtended(network.xpubVersion, extendedPublicKey, false);
    }

    /** A public key in PEM, as OpenSSL reads it. */
    public static String toPublicPem(NonZeroPoint publicKey) {
        return PemWriting.publicKey(publicKey);
    }
}
