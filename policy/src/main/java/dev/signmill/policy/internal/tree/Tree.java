package dev.signmill.policy.internal.tree;

import dev.signmill.chains.internal.encoding.BitcoinHashes;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;

/** An RFC 6962 tree of which only the right edge is kept: one hash for each bit of its size. One thread at a time. */
public final class Tree {
    public static final int HASH_SIZE = 32;

    private final MessageDigest sha256 = BitcoinHashes.newSha256();

    /** The roots of the whole subtrees, largest first. */
    private final List<byte[]> edge = new ArrayList<>();

    private long size;
    private byte[] lastLeaf = new byte[HASH_SIZE];

    public long size() {
        return size;
    }

    /** Its hash; zeros if there is none. Not a copy. */
    public byte[] lastLeaf() {
        return lastLeaf;
    }

    public void addLeaf(byte[] bytes, int from, int length) {
        sha256.update((byte) 0);
        sha256.update(bytes, from, length);
        addHash(sha256.digest());
    }

    void addHash(byte[] leaf) {
        lastLeaf = leaf;
        byte[] hash = leaf;
        for (long carry = size++; (carry & 1) == 1; carry >>= 1) {
            hash = node(edge.remove(edge.size() - 1), hash);
        }
        edge.add(hash);
    }

    public byte[] root() {
        if (edge.isEmpty()) {
            return sha256.digest();
        }
        byte[] hash = edge.get(edge.size() - 1);
        for (int i = edge.size() - 2; i >= 0; i--) {
            hash = node(edge.get(i), hash);
        }
        return hash;
    }

    /** The root of the whole subtree on the edge that starts at this leaf. */
    byte[] subtreeAt(long start) {
        return edge.get(Long.bitCount(start));
    }

    private byte[] node(byte[] left, byte[] right) {
        sha256.update((byte) 1);
        sha256.update(left);
        return sha256.digest(right);
    }

    public void write(DataOutputStream out) throws IOException {
        out.writeLong(size);
        out.write(lastLeaf);
        for (byte[] hash : edge) {
            out.write(hash);
        }
    }

    public static Tree read(DataInputStream in) throws IOException {
        Tree tree = new Tree();
        tree.size = in.readLong();
        in.readFully(tree.lastLeaf);
        for (int i = Long.bitCount(tree.size); i > 0; i--) {
            tree.edge.add(in.readNBytes(HASH_SIZE));
        }
        return tree;
    }
}
