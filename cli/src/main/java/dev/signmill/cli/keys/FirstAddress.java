package dev.signmill.cli.keys;

import dev.signmill.formats.Addresses;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyPath;
import java.util.List;

/** Where an HD key's address is looked for: at the key itself, and where wallets keep their first. */
final class FirstAddress {
    private static final List<String> BELOW_A_MASTER = List.of(
            "m/44'/60'/0'/0/0",
            "m/44'/60'/0'/0",
            "m/44'/195'/0'/0/0",
            "m/44'/0'/0'/0/0",
            "m/49'/0'/0'/0/0",
            "m/84'/0'/0'/0/0",
            "m/86'/0'/0'/0/0",
            "m/44'/1'/0'/0/0",
            "m/49'/1'/0'/0/0",
            "m/84'/1'/0'/0/0",
            "m/86'/1'/0'/0/0",
            "m/0/0",
            "m");

    private static final List<String> BELOW_AN_ACCOUNT = List.of("0/0", "0", "m");

    private FirstAddress() {}

    /** As they are written for the key with this public form, whose first byte is its depth. */
    static List<String> paths(byte[] extendedPublicKey) {
        return extendedPublicKey[0] == 0 ? BELOW_A_MASTER : BELOW_AN_ACCOUNT;
    }

    static boolean matches(ExtendedKey key, String expected) {
        for (String path : paths(key.toPublicBytes())) {
            ExtendedKey child = key.derive(KeyPath.parse(path));
            boolean matches = Addresses.matches(child.key().publicKey(), expected);
            child.wipe();
            if (matches) {
                return true;
            }
        }
        return false;
    }
}
