package dev.signmill.server.internal.facts;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.Addresses;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.Network;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.internal.values.HdTrap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** A key's public fields, in order. A value is a map, a collection, a boolean or a number, or else prints as its text. */
public final class KeyFacts {
    private KeyFacts() {}

    /** For a list. */
    public static Map<String, Object> brief(KeyInfo key) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", key.name());
        fields.put("publicKey", HexFormat.of().formatHex(key.publicKeyBytes()));
        fields.put("kind", key.kind().name().toLowerCase(Locale.ROOT));
        fields.put("schemes", key.policy().schemes());
        fields.put("exportable", key.policy().isExportable());
        fields.put("enabled", key.isEnabled());
        return fields;
    }

    /** Of the key or child that the lease is on. */
    public static Map<String, Object> full(KeyStore keys, KeyRef ref, KeyLease lease, Network network) {
        NonZeroPoint publicKey = lease.publicKey();
        Map<String, Object> fields = brief(lease.info());
        fields.put("publicKey", publicKey.toHex());
        if (ref.path().length() > 0) {
            fields.put(
                    "path",
                    HdTrap.spelling(ref.path(), lease.depth() - ref.path().length()));
        }
        fields.put("addresses", addresses(publicKey, lease.info().kind() == KeyKind.UNCOMPRESSED, network));
        if (lease.info().kind() == KeyKind.HD) {
            fields.put("depth", lease.depth());
            fields.put("fingerprint", WatchOnly.fingerprint(publicKey));
            fields.put("xpub", KeyFiles.toXpub(keys.extendedPublicKey(ref), network));
        }
        fields.put("descriptors", new WatchOnly(keys, ref, lease, network).descriptors());
        return fields;
    }

    private static Map<String, String> addresses(NonZeroPoint publicKey, boolean uncompressed, Network network) {
        Map<String, String> addresses = new LinkedHashMap<>();
        addresses.put("ethereum", Addresses.ethereum(publicKey));
        addresses.put(
                "p2pkh",
                uncompressed ? Addresses.p2pkhUncompressed(publicKey, network) : Addresses.p2pkh(publicKey, network));
        addresses.put("p2sh-p2wpkh", Addresses.p2shP2wpkh(publicKey, network));
        addresses.put("p2wpkh", Addresses.p2wpkh(publicKey, network));
        addresses.put("p2tr", Addresses.p2tr(publicKey, network));
        addresses.put("tron", Addresses.tron(publicKey));
        return addresses;
    }
}
