package dev.signmill.server.internal.facts;

import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.encoding.DescriptorChecksum;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.Network;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Scheme;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** The output descriptors with which a wallet watches a key's coins, and makes PSBTs that the key can sign. */
public final class WatchOnly {
    private enum Script {
        P2PKH(44, "pkh(%s)", Scheme.ECDSA),
        P2SH_P2WPKH(49, "sh(wpkh(%s))", Scheme.ECDSA),
        P2WPKH(84, "wpkh(%s)", Scheme.ECDSA),
        P2TR(86, "tr(%s)", Scheme.TAPROOT);

        final int purpose;
        final String template;
        final Scheme scheme;

        Script(int purpose, String template, Scheme scheme) {
            this.purpose = purpose;
            this.template = template;
            this.scheme = scheme;
        }

        boolean isMeantBy(KeyPath path) {
            return path.toString().startsWith("m/" + purpose + "'");
        }
    }

    /** In BIP-44 and its heirs: below it lie the chain, 0 to receive and 1 for change, and then the address. */
    private static final int ACCOUNT_DEPTH = 3;

    private final KeyStore keys;
    private final KeyRef ref;
    private final KeyLease lease;
    private final Network network;

    public WatchOnly(KeyStore keys, KeyRef ref, KeyLease lease, Network network) {
        this.keys = keys;
        this.ref = ref;
        this.lease = lease;
        this.network = network;
    }

    /** BIP-32's, in hex. */
    public static String fingerprint(NonZeroPoint publicKey) {
        return HexFormat.of().formatHex(new BitcoinHashes().hash160(publicKey.toBytes()), 0, 4);
    }

    /** For the script that the path's purpose names, or else for each; never for one that the key may not spend from. */
    public List<String> descriptors() {
        boolean fromMaster = lease.depth() == ref.path().length();
        List<Script> meant = Stream.of(Script.values())
                .filter(script -> fromMaster && script.isMeantBy(ref.path()))
                .toList();
        return (meant.isEmpty() ? List.of(Script.values()) : meant)
                .stream()
                        .filter(script -> lease.info().policy().schemes().contains(script.scheme))
                        .filter(script -> script == Script.P2PKH || lease.info().kind() != KeyKind.UNCOMPRESSED)
                        .flatMap(script -> expressions(script).map(script.template::formatted))
                        .map(DescriptorChecksum::append)
                        .toList();
    }

    private Stream<String> expressions(Script script) {
        KeyPath path = ref.path();
        if (lease.info().kind() != KeyKind.HD) {
            return Stream.of(single(script));
        } else if (lease.depth() == 0) {
            return chains(path.hardenedChild(script.purpose)
                    .hardenedChild(network == Network.MAIN ? 0 : 1)
                    .hardenedChild(0));
        } else if (lease.childNumber() < 0 && lease.depth() <= ACCOUNT_DEPTH) {
            return chains(path);
        }
        return Stream.of(lease.depth() == ACCOUNT_DEPTH + 1 ? extended(path) + "/*" : origin(path) + single(script));
    }

    private Stream<String> chains(KeyPath account) {
        String key = extended(account);
        return Stream.of(key + "/0/*", key + "/1/*");
    }

    private String extended(KeyPath path) {
        return origin(path) + KeyFiles.toXpub(keys.extendedPublicKey(new KeyRef(ref.name(), path)), network);
    }

    /** From the stored key, whose fingerprint is how signing knows a PSBT's inputs. */
    private String origin(KeyPath path) {
        return "[" + fingerprint(lease.info().publicKey())
                + path.toString().substring(1).replace('\'', 'h') + "]";
    }

    private String single(Script script) {
        NonZeroPoint key = lease.publicKey();
        return HexFormat.of()
                .formatHex(
                        script == Script.P2TR
                                ? key.toXOnly()
                                : lease.info().kind() == KeyKind.UNCOMPRESSED ? key.toUncompressed() : key.toBytes());
    }
}
