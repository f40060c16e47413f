package dev.signmill.cli.keys;

import dev.signmill.chains.Address;
import dev.signmill.cli.input.PublicValues;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.internal.addresses.AnyAddress;
import java.util.function.Predicate;

/** For {@code key list --address}: whether a stored key has an address or, if it is HD, has it as a wallet's first. */
final class AddressSearch {
    private final Address address;

    AddressSearch(String text) {
        address = PublicValues.address(text);
    }

    Predicate<KeyInfo> in(KeyStore keys) {
        return key -> AnyAddress.belongsTo(address, key.publicKey())
                || (key.kind() == KeyKind.HD && isAFirstAddress(keys, key.name()));
    }

    private boolean isAFirstAddress(KeyStore keys, String name) {
        for (String path : FirstAddress.paths(keys.extendedPublicKey(KeyRef.of(name)))) {
            try (KeyLease child = keys.lease(new KeyRef(name, KeyPath.parse(path)))) {
                if (AnyAddress.belongsTo(address, child.publicKey())) {
                    return true;
                }
            }
        }
        return false;
    }
}
