package dev.signmill.formats;

import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.ImportedKey.Single;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.params.KeyParameter;

/** BIP-38's encrypted keys, as on paper wallets: plain, or made by a printer who never knew the key ("EC multiply"). */
final class Bip38 {
    private static final Pattern SHAPE = Pattern.compile("6P\\p{Alnum}{54,58}");
    private static final int PLAIN = 0x42;
    private static final int MULTIPLIED = 0x43;
    private static final int COMPRESSED = 0x20;
    private static final int HAS_LOT = 0x04;

    /** Two bytes of prefix, the flags, four bytes of the address's hash, and 32 that depend on the mode. */
    private final byte[] record;

    private final List<byte[]> secrets = new ArrayList<>();

    private Bip38(byte[] record) {
        this.record = record;
    }

    static boolean fits(String text) {
        return SHAPE.matcher(text).matches();
    }

    static Single read(String text, Passwords passwords) {
        byte[] record = Base58Keys.decode(text, "a BIP-38 key");
        if (record.length != 39 || record[0] != 1 || (record[1] != PLAIN && record[1] != MULTIPLIED)) {
            throw KeyFormatException.unsupported("this begins as a BIP-38 key does, but is none");
        }
        return passwords.unlock(List.of(Normalizer.Form.NFC), password -> new Bip38(record).open(password));
    }

    private Optional<Single> open(byte[] password) {
        try {
            return (record[1] == PLAIN ? plain(password) : multiplied(password))
                    .map(key -> new Single(key, (record[2] & COMPRESSED) == 0))
                    .filter(this::hasTheAddress);
        } finally {
            secrets.forEach(bytes -> Arrays.fill(bytes, (byte) 0));
        }
    }

    private Optional<SigningKey> plain(byte[] password) {
        byte[] derived = secret(Scrypt.derive(password, Arrays.copyOfRange(record, 3, 7), 16384, 8, 8, 64));
        byte[] key = secret(Arrays.copyOfRange(record, 7, 39));
        decrypt(key, 0, derived, 0);
        decrypt(key, 16, derived, 16);
        return SigningKey.fromBytes(key);
    }

    private Optional<SigningKey> multiplied(byte[] password) {
        boolean hasLot = (record[2] & HAS_LOT) != 0;
        byte[] stretched =
                secret(Scrypt.derive(password, Arrays.copyOfRange(record, 7, hasLot ? 11 : 15), 16384, 8, 8, 32));
        SigningKey owners = SigningKey.fromBytes(
                        hasLot ? secret(Digests.sha256Twice(stretched, Arrays.copyOfRange(record, 7, 15))) : stretched)
                .orElseThrow();
        byte[] derived =
                secret(Scrypt.derive(owners.publicKey().toBytes(), Arrays.copyOfRange(record, 3, 15), 1024, 1, 1, 64));
        // The second block holds the end of the first, and then the end of the printer's seed.
        byte[] seed = secret(Arrays.copyOfRange(record, 15, 39));
        decrypt(seed, 8, derived, 16);
        decrypt(seed, 0, derived, 0);
        SigningKey printers =
                SigningKey.fromBytes(secret(Digests.sha256Twice(seed))).orElseThrow();
        NonZeroScalar factor = printers.secret();
        SigningKey key = owners.tweakMultiply(factor);
        factor.wipe();
        Stream.of(owners, printers).forEach(SigningKey::wipe);
        return Optional.of(key);
    }

    /** One block in place: AES-256 under the second half of what was derived, and then a part of its first half as a pad. */
    private static void decrypt(byte[] data, int at, byte[] derived, int padAt) {
        KeyParameter key = new KeyParameter(derived, 32, 32);
        BlockCipher aes = AESEngine.newInstance();
        aes.init(false, key);
        aes.processBlock(data, at, data, at);
        Arrays.fill(key.getKey(), (byte) 0);
        for (int i = 0; i < 16; i++) {
            data[at + i] ^= derived[padAt + i];
        }
    }

    /** The only sign of a right password. Wipes a key that fails. */
    private boolean hasTheAddress(Single key) {
        boolean matches = Stream.of(Network.MAIN, Network.TEST)
                .map(network -> key.isUncompressed()
                        ? Addresses.p2pkhUncompressed(key.key().publicKey(), network)
                        : Addresses.p2pkh(key.key().publicKey(), network))
                .map(address -> Digests.sha256Twice(address.getBytes(StandardCharsets.US_ASCII)))
                .anyMatch(hash -> Arrays.equals(hash, 0, 4, record, 3, 7));
        if (!matches) {
            key.wipe();
        }
        return matches;
    }

    /** Notes the bytes, to be wiped when the attempt is over. */
    private byte[] secret(byte[] bytes) {
        secrets.add(bytes);
        return bytes;
    }
}
