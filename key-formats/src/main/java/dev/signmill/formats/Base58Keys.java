package dev.signmill.formats;

import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.ImportedKey.Single;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import org.bitcoinj.base.Base58;
import org.bitcoinj.base.exceptions.AddressFormatException;

/** The keys that are written in Base58Check: WIF, and BIP-32's extended keys. */
final class Base58Keys {
    /** Electrum puts the kind of address before a WIF key. */
    private static final Pattern SHAPE = Pattern.compile("(?:(?i:p2(?:pkh|sh|tr|wpkh|wsh)(?:-p2(?:sh|wpkh|wsh))?): ?)?"
            + "[5KL9c]\\p{Alnum}{45,55}|\\p{Alpha}(?:prv|pub)\\p{Alnum}{90,115}");

    private static final int EXTENDED_SIZE = 74;

    /** Where the key's 33 bytes start: after depth, fingerprint, child number and chain code. */
    private static final int KEY_AT = 41;

    /** xprv, yprv, zprv, and their test twins tprv, uprv, vprv. */
    private static final Set<Integer> PRIVATE_VERSIONS =
            Set.of(0x0488ADE4, 0x049D7878, 0x04B2430C, 0x04358394, 0x044A4E28, 0x045F18BC);

    private Base58Keys() {}

    static boolean fits(String text) {
        return SHAPE.matcher(text).matches();
    }

    static ImportedKey read(String labelled) {
        String text = labelled.substring(labelled.indexOf(':') + 1).strip();
        boolean extended = text.length() > 60;
        if (extended && text.startsWith("pub", 1)) {
            throw KeyFormatException.publicKey("an extended public key");
        }
        byte[] bytes = decode(text, extended ? "an extended key" : "a WIF key");
        try {
            return extended ? readExtended(bytes) : readWif(bytes);
        } finally {
            Arrays.fill(bytes, (byte) 0);
        }
    }

    static byte[] decode(String text, String form) {
        try {
            return Base58.decodeChecked(text);
        } catch (AddressFormatException e) {
            throw KeyFormatException.failsChecksum(form);
        }
    }

    private static Single readWif(byte[] bytes) {
        int version = Byte.toUnsignedInt(bytes[0]);
        boolean shaped = bytes.length == 33 || (bytes.length == 34 && bytes[33] == 1);
        if (!shaped || (version != Network.MAIN.wifVersion && version != Network.TEST.wifVersion)) {
            throw KeyFormatException.unsupported("this is not a WIF key of Bitcoin or its test networks");
        }
        return Single.of(Arrays.copyOfRange(bytes, 1, 33), bytes.length == 33);
    }

    private static ImportedKey readExtended(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length != Integer.BYTES + EXTENDED_SIZE || !PRIVATE_VERSIONS.contains(in.getInt())) {
            throw KeyFormatException.unsupported("this is not an xprv, yprv, zprv, tprv, uprv or vprv");
        }
        if (in.get() == 0 && in.getLong() != 0) {
            throw KeyFormatException.damaged("it claims to be a master key, and to have a parent");
        }
        Single.of(Arrays.copyOfRange(bytes, Integer.BYTES + KEY_AT, bytes.length), false)
                .wipe();
        return new ImportedKey.Extended(Arrays.copyOfRange(bytes, Integer.BYTES, bytes.length));
    }

    static String toWif(SigningKey key, Network network, boolean uncompressed) {
        ByteBuffer out = ByteBuffer.allocate(uncompressed ? 33 : 34).put((byte) network.wifVersion);
        Secrets.withBytes(key, out::put);
        return checked((uncompressed ? out : out.put((byte) 1)).array());
    }

    /** Refusing the wrong half keeps a secret from being published as an xpub. */
    static String toExtended(int version, byte[] key, boolean isPrivate) {
        if (key.length != EXTENDED_SIZE || (key[KEY_AT] == 0) != isPrivate) {
            throw new IllegalArgumentException(
                    "these are not the 74 bytes of an extended " + (isPrivate ? "private" : "public") + " key");
        }
        return checked(ByteBuffer.allocate(Integer.BYTES + EXTENDED_SIZE)
                .putInt(version)
                .put(key)
                .array());
    }

    /** Base58Check. Wipes its input. */
    static String checked(byte[] payload) {
        byte[] whole = Arrays.copyOf(payload, payload.length + 4);
        System.arraycopy(Digests.sha256Twice(payload), 0, whole, payload.length, 4);
        String text = Base58.encode(whole);
        Arrays.fill(payload, (byte) 0);
        Arrays.fill(whole, (byte) 0);
        return text;
    }
}
