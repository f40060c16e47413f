package dev.signmill.chains.internal.bitcoin.descriptor;

import dev.signmill.chains.internal.encoding.Base58Check;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A key in a descriptor, derived as far as its path is fixed. Immutable.
 *
 * @param nodes one for each branch, or one for all
 * @param isRanged whether the index is one more step
 */
record KeyExpression(List<PublicNode> nodes, boolean isRanged, boolean isCompressed) {
    private static final int XPUB = 0x0488b21e;
    private static final int TPUB = 0x043587cf;
    private static final int EXTENDED_SIZE = 78;
    private static final int MOST_BRANCHES = 8;
    private static final int MOST_STEPS = 12;
    private static final Pattern FINGERPRINT = Pattern.compile("\\p{XDigit}{8}");

    /** Only Taproot takes an x-only key. */
    static KeyExpression read(Cursor in, boolean inTaproot) {
        skipOrigin(in);
        String word = in.word();
        byte[] bytes = HexText.parse(word, 0);
        if (bytes == null) {
            return readPath(in, extended(word, in));
        }
        if (bytes.length == 32 && !inTaproot) {
            throw in.refuse("has a key of 32 bytes outside tr(); give the public key's 33");
        }
        Optional<NonZeroPoint> key = bytes.length == 32 ? NonZeroPoint.fromXOnly(bytes) : NonZeroPoint.fromBytes(bytes);
        PublicNode node = new PublicNode(key.orElseThrow(() -> notAKey(in)), new byte[0]);
        return new KeyExpression(List.of(node), false, bytes.length != 65);
    }

    int branches() {
        return nodes.size();
    }

    NonZeroPoint at(int branch, int index) {
        PublicNode node = nodes.get(nodes.size() == 1 ? 0 : branch);
        return (isRanged ? node.child(index) : node).key();
    }

    byte[] encoded(int branch, int index) {
        NonZeroPoint key = at(branch, index);
        return isCompressed ? key.toBytes() : key.toUncompressed();
    }

    /** It says where the key came from, and changes no script. */
    private static void skipOrigin(Cursor in) {
        if (!in.takes("[")) {
            return;
        }
        if (!FINGERPRINT.matcher(in.word()).matches()) {
            throw in.refuse("should have a fingerprint of eight hex digits");
        }
        while (in.takes("/")) {
            in.number();
            takesHardening(in);
        }
        in.expect("]");
    }

    private static PublicNode extended(String word, Cursor in) {
        byte[] bytes = Base58Check.decode(word)
                .filter(payload -> payload.length == EXTENDED_SIZE)
                .orElseThrow(() -> notAKey(in));
        int version = ByteBuffer.wrap(bytes).getInt();
        if (version != XPUB && version != TPUB) {
            throw in.refuse("has an extended key that is no xpub or tpub; convert a ypub or zpub to an xpub");
        }
        NonZeroPoint key = NonZeroPoint.fromBytes(Arrays.copyOfRange(bytes, 45, EXTENDED_SIZE))
                .orElseThrow(() -> notAKey(in));
        return new PublicNode(key, Arrays.copyOfRange(bytes, 13, 45));
    }

    private static KeyExpression readPath(Cursor in, PublicNode root) {
        List<PublicNode> nodes = List.of(root);
        for (int steps = 0; in.takes("/"); steps++) {
            if (in.takes("*")) {
                refuseHardening(in);
                return new KeyExpression(nodes, true, true);
            }
            if (steps == MOST_STEPS) {
                throw in.refuseHere("has more than " + MOST_STEPS + " steps below an xpub; give an xpub further down");
            }
            if (!in.takes("<")) {
                int step = readStep(in);
                nodes = nodes.stream().map(node -> node.child(step)).toList();
            } else if (nodes.size() == 1) {
                nodes = readBranches(in).stream().map(nodes.get(0)::child).toList();
            } else {
                throw in.refuseHere("has a second <...> list in one key; keep one");
            }
        }
        return new KeyExpression(nodes, false, true);
    }

    private static List<Integer> readBranches(Cursor in) {
        List<Integer> steps = new ArrayList<>();
        do {
            steps.add(readStep(in));
        } while (in.takes(";"));
        in.expect(">");
        if (steps.size() < 2
                || steps.size() > MOST_BRANCHES
                || steps.stream().distinct().count() < steps.size()) {
            throw in.refuse("should have 2 to " + MOST_BRANCHES + " different steps in its <...> list");
        }
        return steps;
    }

    private static int readStep(Cursor in) {
        int step = in.number();
        refuseHardening(in);
        return step;
    }

    private static void refuseHardening(Cursor in) {
        if (takesHardening(in)) {
            throw in.refuseHere("follows a hardened step, which an xpub cannot derive; give the xpub below that step");
        }
    }

    private static boolean takesHardening(Cursor in) {
        return in.takes("h") || in.takes("'");
    }

    private static IllegalArgumentException notAKey(Cursor in) {
        return in.refuse("should have a public key in hex, or an xpub; look for a typing error");
    }
}
