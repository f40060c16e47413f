package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.psbt.Field;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.script.Step;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.bitcoin.spending.Digests;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.spending.TaprootKeys;
import dev.signmill.chains.internal.bitcoin.transaction.HashType;
import dev.signmill.chains.internal.signing.SignatureNeed;
import dev.signmill.chains.internal.signing.SignatureNeed.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Works out which signatures our keys can give an input, and refuses those that they must not. One thread at a time. */
record SlotFinder(Digests digests, TaprootKeys taprootKeys) {
    List<Slot> find(Spend spend, KeyRing ring) {
        return switch (spend.kind()) {
            case LEGACY, SEGWIT -> ecdsa(spend, ring);
            case TAPROOT -> taproot(spend, ring);
            case UNKNOWN, FINAL -> List.of();
        };
    }

    private List<Slot> ecdsa(Spend spend, KeyRing ring) {
        List<Step> script = Step.of(spend.script());
        List<OwnKey> keys = ring.in(script, false);
        if (keys.isEmpty()) {
            return List.of();
        }
        FieldMap map = spend.map();
        if (spend.kind() == Kind.LEGACY && !spend.hasParent()) {
            throw map.at(FieldType.NON_WITNESS_UTXO)
                    .refuse("is missing, and a legacy signature covers no amount; add the whole parent transaction");
        }
        if (spend.kind() == Kind.SEGWIT && hasUncompressed(keys, script)) {
            throw map.place()
                    .refuse(
                            "has an uncompressed key in a SegWit script, which nodes do not relay; leave this input out");
        }
        refuseCodeSeparator(script, map);
        int type = hashType(map, HashType.ALL);
        byte[] digest = digests.ecdsa(spend, type);
        boolean alone = Scripts.isP2pkh(spend.script());
        List<Slot> slots = new ArrayList<>(keys.size());
        for (OwnKey key : keys) {
            SignatureNeed need = new SignatureNeed(key.path(), Method.ECDSA, digest, null);
            slots.add(new Slot(key, need, type, FieldType.PARTIAL_SIG, key.encoded(), key.encoded(), alone));
        }
        return slots;
    }

    private List<Slot> taproot(Spend spend, KeyRing ring) {
        List<Slot> slots = new ArrayList<>(1);
        for (OwnKey key : ring.keys()) {
            if (key.isCompressed() && slots.isEmpty()) {
                addKeyPath(spend, key, slots);
            }
        }
        for (TapLeaf leaf : spend.leaves()) {
            addScriptPath(spend, leaf, ring, slots);
        }
        return slots;
    }

    private void addKeyPath(Spend spend, OwnKey key, List<Slot> slots) {
        FieldMap map = spend.map();
        byte[] statedKey = map.get(FieldType.TAP_INTERNAL_KEY);
        if (statedKey != null && !Arrays.equals(statedKey, key.xOnly())) {
            return;
        }
        byte[] root = map.get(FieldType.TAP_MERKLE_ROOT);
        if (root == null && !spend.leaves().isEmpty()) {
            root = spend.leaves().get(0).merkleRoot();
        }
        if (Arrays.equals(taprootKeys.outputKey(key.point(), root).toXOnly(), spend.script())) {
            int type = hashType(map, HashType.DEFAULT);
            var need = new SignatureNeed(key.path(), Method.TAPROOT, digests.taproot(spend, null, type), root);
            slots.add(new Slot(key, need, type, FieldType.TAP_KEY_SIG, Field.NO_KEY, spend.script(), root == null));
        } else if (statedKey != null) {
            throw map.at(FieldType.TAP_INTERNAL_KEY)
                    .refuse("is ours, but its tweak is not the output key; add or correct tap_merkle_root");
        }
    }

    private void addScriptPath(Spend spend, TapLeaf leaf, KeyRing ring, List<Slot> slots) {
        List<Step> script = Step.of(leaf.script());
        List<OwnKey> keys = ring.in(script, true);
        if (keys.isEmpty()) {
            return;
        }
        if (leaf.version() != TapLeaf.TAPSCRIPT) {
            throw spend.map()
                    .at(FieldType.TAP_LEAF_SCRIPT)
                    .refuse("has our key under a leaf version other than c0, which has no rules yet; remove that leaf");
        }
        refuseCodeSeparator(script, spend.map());
        int type = hashType(spend.map(), HashType.DEFAULT);
        byte[] digest = digests.taproot(spend, leaf, type);
        for (OwnKey key : keys) {
            SignatureNeed need = new SignatureNeed(key.path(), Method.SCHNORR, digest, null);
            byte[] xOnly = key.xOnly();
            slots.add(new Slot(key, need, type, FieldType.TAP_SCRIPT_SIG, leaf.signatureKey(xOnly), xOnly, false));
        }
    }

    private static boolean hasUncompressed(List<OwnKey> keys, List<Step> script) {
        for (Step step : script) {
            if (step.data().length == 65 && Scripts.looksLikeKey(step.data())) {
                return true;
            }
        }
        return !keys.stream().allMatch(OwnKey::isCompressed);
    }

    /** Its digest depends on the branch that will run, which a PSBT does not say. */
    private static void refuseCodeSeparator(List<Step> script, FieldMap map) {
        for (Step step : script) {
            if (step.isCodeSeparator()) {
                throw map.place().refuse("has a script with OP_CODESEPARATOR; sign this input with another tool");
            }
        }
    }

    private static int hashType(FieldMap map, int usual) {
        long asked = map.number(FieldType.SIGHASH_TYPE, usual);
        if (asked != usual && asked != HashType.ALL) {
            throw map.at(FieldType.SIGHASH_TYPE)
                    .refuse("is 0x" + Long.toHexString(asked) + ", but only ALL (or Taproot's DEFAULT) keeps the"
                            + " transaction from being changed after signing; remove it, or ask for ALL");
        }
        return (int) asked;
    }
}
