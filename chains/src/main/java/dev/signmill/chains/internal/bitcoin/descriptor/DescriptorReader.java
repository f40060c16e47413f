package dev.signmill.chains.internal.bitcoin.descriptor;

import dev.signmill.chains.internal.bitcoin.script.Quorum;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.crypto.Taproot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reads the script expressions of one descriptor, each only where Bitcoin allows it. It serves once. */
final class DescriptorReader {
    /** Where an expression stands, which may stand there, and how many keys a multisig can have there. */
    private enum Context {
        TOP(3, "sh", "wsh", "tr", "wpkh", "pkh", "pk", "multi", "sortedmulti"),
        SH(15, "wsh", "wpkh", "pkh", "pk", "multi", "sortedmulti"),
        WSH(Quorum.MOST_MULTISIG_KEYS, "pkh", "pk", "multi", "sortedmulti"),
        LEAF(Quorum.MOST_TAPSCRIPT_KEYS, "pkh", "pk", "multi_a", "sortedmulti_a");

        final int mostKeys;

        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
        final List<String> names;

        Context(int mostKeys, String... names) {
            this.mostKeys = mostKeys;
            this.names = List.of(names);
        }
    }

    private final Cursor in;
    private final List<KeyExpression> keys = new ArrayList<>();

    DescriptorReader(String text) {
        in = new Cursor(text);
    }

    Template read() {
        Template template = script(Context.TOP);
        in.expectEnd();
        return template;
    }

    /** All that were read. */
    List<KeyExpression> keys() {
        return keys;
    }

    private Template script(Context context) {
        String name = in.word();
        if (!context.names.contains(name)) {
            throw in.refuse("should have one of " + String.join("(), ", context.names)
                    + "(); miniscript, combo(), addr() and raw() are not read");
        }
        in.expect("(");
        Template template = switch (name) {
            case "sh" -> scriptHash();
            case "wsh" -> then(script(Context.WSH), script -> Scripts.witness(0, new BitcoinHashes().sha256(script)));
            case "tr" -> taproot();
            case "wpkh" -> then(push(Context.WSH), key -> Scripts.witness(0, hash160(key)));
            case "pkh" -> then(push(context), key -> Scripts.p2pkh(hash160(key)));
            case "pk" -> then(push(context), Scripts::p2pk);
            default -> multisig(context, name.startsWith("sorted"));
        };
        in.expect(")");
        return template;
    }

    private Template scriptHash() {
        Template redeemScript = script(Context.SH);
        if (redeemScript.script(0, 0).length > Scripts.LONGEST_REDEEM_SCRIPT) {
            throw in.refuseHere("has more than " + Scripts.LONGEST_REDEEM_SCRIPT
                    + " bytes of script in sh(), which could never be spent; use wsh()");
        }
        return then(redeemScript, script -> Scripts.p2sh(hash160(script)));
    }

    private Template multisig(Context context, boolean sorted) {
        int needed = in.number();
        List<Template> pushes = new ArrayList<>();
        while (in.takes(",")) {
            if (pushes.size() == context.mostKeys) {
                throw in.refuseHere("has more than the " + context.mostKeys + " keys that a multisig can have there");
            }
            pushes.add(push(context));
        }
        if (needed < 1 || needed > pushes.size()) {
            throw in.refuseHere("ends a multisig that needs " + needed + " of " + pushes.size()
                    + " keys; it must need at least one, and at most all");
        }
        return (branch, index) -> {
            List<byte[]> derived = new ArrayList<>(pushes.size());
            pushes.forEach(push -> derived.add(push.script(branch, index)));
            if (sorted) {
                derived.sort(Arrays::compareUnsigned);
            }
            return new Quorum(needed, derived, context != Context.LEAF).toMultisigScript();
        };
    }

    private Template taproot() {
        KeyExpression internalKey = key(Context.LEAF);
        Template tree = in.takes(",") ? tree(0) : null;
        return (branch, index) -> Scripts.witness(
                1,
                Taproot.outputKey(internalKey.at(branch, index), tree == null ? null : tree.script(branch, index))
                        .toXOnly());
    }

    /** Its bytes are the hash of this part of the tree. */
    private Template tree(int depth) {
        if (!in.takes("{")) {
            return then(script(Context.LEAF), script -> TapLeaf.leafHash(TapLeaf.TAPSCRIPT, script));
        }
        if (depth == TapLeaf.DEEPEST) {
            throw in.refuseHere("has a tree deeper than Taproot's " + TapLeaf.DEEPEST + " levels");
        }
        Template left = tree(depth + 1);
        in.expect(",");
        Template right = tree(depth + 1);
        in.expect("}");
        return (branch, index) -> TapLeaf.branchHash(left.script(branch, index), right.script(branch, index));
    }

    /** A key, as a script there pushes it. */
    private Template push(Context context) {
        KeyExpression key = key(context);
        return context == Context.LEAF
                ? (branch, index) -> key.at(branch, index).toXOnly()
                : key::encoded;
    }

    private KeyExpression key(Context context) {
        KeyExpression key = KeyExpression.read(in, context == Context.LEAF);
        if (!key.isCompressed() && (context == Context.WSH || context == Context.LEAF)) {
            throw in.refuse("has an uncompressed key in SegWit, which nodes do not relay; give the compressed key");
        }
        keys.add(key);
        return key;
    }

    private static Template then(Template inner, UnaryOperator<byte[]> wrap) {
        return (branch, index) -> wrap.apply(inner.script(branch, index));
    }

    private static byte[] hash160(byte[] bytes) {
        return new BitcoinHashes().hash160(bytes);
    }
}
