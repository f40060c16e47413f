package dev.signmill.chains.internal.bitcoin.script;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.crypto.TaggedHash;
import java.security.MessageDigest;
import java.util.Arrays;

/** A script in a Taproot tree, with the control block that leads from it to the root (BIP-341). */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TapLeaf(int version, byte[] script, byte[] controlBlock, byte[] hash) {
    /** The only leaf version that has rules so far. */
    public static final int TAPSCRIPT = 0xc0;

    public static final int DEEPEST = 128;

    /** Leaf version and parity, then the internal key. */
    private static final int HEAD = 33;

    /** Only ever copied. */
    private static final MessageDigest LEAF = TaggedHash.start("TapLeaf");

    private static final MessageDigest BRANCH = TaggedHash.start("TapBranch");

    public static TapLeaf of(int version, byte[] script, byte[] controlBlock) {
        return new TapLeaf(version, script, controlBlock, leafHash(version, script));
    }

    public static byte[] leafHash(int version, byte[] script) {
        return BitcoinHashes.fork(LEAF)
                .digest(new ByteWriter(script.length + 4)
                        .int8(version)
                        .sized(script)
                        .toBytes());
    }

    /** Of two hashes, in either order. */
    public static byte[] branchHash(byte[] one, byte[] other) {
        boolean inOrder = Arrays.compareUnsigned(one, other) < 0;
        MessageDigest branch = BitcoinHashes.fork(BRANCH);
        branch.update(inOrder ? one : other);
        return branch.digest(inOrder ? other : one);
    }

    public static boolean isControlBlockSize(int size) {
        return size >= HEAD && size <= HEAD + 32 * DEEPEST && (size - HEAD) % 32 == 0;
    }

    public byte[] internalKey() {
        return Arrays.copyOfRange(controlBlock, 1, HEAD);
    }

    /** Whether the control block states this leaf's version, and this parity of the output key. */
    public boolean states(boolean evenOutputKey) {
        return (version & 1) == 0 && (controlBlock[0] & 0xff) == (version | (evenOutputKey ? 0 : 1));
    }

    /** What a PSBT files a signature for this leaf under. */
    public byte[] signatureKey(byte[] xOnlyKey) {
        return new ByteWriter(64).put(xOnlyKey).put(hash).toBytes();
    }

    public byte[] merkleRoot() {
        byte[] node = hash;
        for (int at = HEAD; at < controlBlock.length; at += 32) {
            node = branchHash(node, Arrays.copyOfRange(controlBlock, at, at + 32));
        }
        return node;
    }
}
