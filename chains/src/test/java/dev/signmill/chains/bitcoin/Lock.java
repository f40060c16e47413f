package dev.signmill.chains.bitcoin;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.TaggedHash;
import dev.signmill.crypto.Taproot;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.ScriptBuilder;

/** An output script, and the fields that an input needs to spend it. */
@SuppressWarnings("ArrayRecordComponent")
record Lock(byte[] script, boolean segwit, Map<String, byte[]> fields) {
    /** An internal key whose secret no test holds. */
    static final NonZeroPoint NOBODY = Wallet.single(0xdead).point();

    /** Each is for the first key alone, or for any two of three. The scripts come from bitcoinj where it has them. */
    enum Kind {
        P2PK,
        P2PKH,
        P2PKH_UNCOMPRESSED,
        P2WPKH,
        P2SH_P2WPKH,
        P2SH_MULTISIG,
        P2WSH_MULTISIG,
        P2SH_P2WSH_MULTISIG,
        TAPROOT,
        TAPROOT_KEY_WITH_TREE,
        TAPROOT_SCRIPT,
        TAPROOT_MULTI_A;

        boolean needsTwo() {
            return name().contains("MULTI");
        }

        boolean isTaproot() {
            return name().startsWith("TAPROOT");
        }

        Lock of(Wallet wallet) {
            return of(wallet.point(), Wallet.BOB.point(), Wallet.CAROL.point());
        }

        Lock of(NonZeroPoint first, NonZeroPoint second, NonZeroPoint third) {
            ECKey key = ECKey.fromPublicOnly(first.toBytes());
            return switch (this) {
                case P2PK -> bare(ScriptBuilder.createP2PKOutputScript(key).program());
                case P2PKH -> bare(ScriptBuilder.createP2PKHOutputScript(key).program());
                case P2PKH_UNCOMPRESSED ->
                    bare(ScriptBuilder.createP2PKHOutputScript(new BitcoinHashes().hash160(first.toUncompressed()))
                            .program());
                case P2WPKH ->
                    new Lock(ScriptBuilder.createP2WPKHOutputScript(key).program(), true, Map.of());
                case P2SH_P2WPKH -> P2WPKH.of(first, second, third).inP2sh();
                case P2SH_MULTISIG -> multisig(2, List.of(first, second, third)).inP2sh();
                case P2WSH_MULTISIG ->
                    multisig(2, List.of(first, second, third)).inP2wsh();
                case P2SH_P2WSH_MULTISIG ->
                    P2WSH_MULTISIG.of(first, second, third).inP2sh();
                case TAPROOT -> taproot(first, null);
                case TAPROOT_KEY_WITH_TREE -> tree(first, 0xc0, checkSig(NOBODY), checkSig(third));
                case TAPROOT_SCRIPT -> tree(NOBODY, 0xc0, checkSig(first), checkSig(NOBODY));
                case TAPROOT_MULTI_A -> tree(NOBODY, 0xc0, multiA(2, List.of(first, second, third)), checkSig(NOBODY));
            };
        }
    }

    static Lock bare(byte[] script) {
        return new Lock(script, false, Map.of());
    }

    static Lock multisig(int needed, List<NonZeroPoint> keys) {
        ScriptBuilder script = new ScriptBuilder().number(needed);
        keys.forEach(key -> script.data(key.toBytes()));
        return bare(script.number(keys.size()).op(0xae).build().program());
    }

    static byte[] checkSig(NonZeroPoint key) {
        return new ByteWriter(0).sized(key.toXOnly()).int8(0xac).toBytes();
    }

    static byte[] multiA(int needed, List<NonZeroPoint> keys) {
        ScriptBuilder script = new ScriptBuilder();
        for (int i = 0; i < keys.size(); i++) {
            script.data(keys.get(i).toXOnly()).op(i == 0 ? 0xac : 0xba);
        }
        return script.number(needed).op(0x9c).build().program();
    }

    static Lock taproot(NonZeroPoint internalKey, byte[] root) {
        byte[] script = new ByteWriter(0)
                .int8(0x51)
                .sized(Taproot.outputKey(internalKey, root).toXOnly())
                .toBytes();
        Lock lock = new Lock(script, true, Map.of("17", internalKey.toXOnly()));
        return root == null ? lock : lock.with("18", root);
    }

    /** A tree of two leaves, of which the PSBT reveals the first. */
    static Lock tree(NonZeroPoint internalKey, int version, byte[] script, byte[] hidden) {
        byte[] sibling = leafHash(0xc0, hidden);
        MessageDigest branch = TaggedHash.start("TapBranch");
        Stream.of(leafHash(version, script), sibling)
                .sorted(Arrays::compareUnsigned)
                .forEach(branch::update);
        byte[] root = branch.digest();
        int parity = Taproot.outputKey(internalKey, root).hasEvenY() ? 0 : 1;
        byte[] control = new ByteWriter(0)
                .int8(version | parity)
                .put(internalKey.toXOnly())
                .put(sibling)
                .toBytes();
        return taproot(internalKey, root)
                .with(
                        "15" + Draft.HEX.formatHex(control),
                        new ByteWriter(0).put(script).int8(version).toBytes());
    }

    static byte[] leafHash(int version, byte[] script) {
        return TaggedHash.start("TapLeaf")
                .digest(new ByteWriter(0).int8(version).sized(script).toBytes());
    }

    Lock inP2sh() {
        return new Lock(
                        ScriptBuilder.createP2SHOutputScript(new BitcoinHashes().hash160(script))
                                .program(),
                        segwit,
                        fields)
                .with("04", script);
    }

    Lock inP2wsh() {
        return new Lock(
                ScriptBuilder.createP2WSHOutputScript(Sha256Hash.hash(script)).program(), true, Map.of("05", script));
    }

    /** With the derivation of a child of this wallet. */
    Lock derived(Wallet wallet, int... path) {
        NonZeroPoint key = wallet.at(path);
        return script[0] == 0x51
                ? with(
                        "16" + Draft.HEX.formatHex(key.toXOnly()),
                        new ByteWriter(0).int8(0).put(wallet.origin(path)).toBytes())
                : with("06" + key.toHex(), wallet.origin(path));
    }

    Lock with(String key, byte[] value) {
        Map<String, byte[]> more = new TreeMap<>(fields);
        more.put(key, value);
        return new Lock(script, segwit, more);
    }
}
