package dev.signmill.chains.internal.bitcoin.finalizing;

import dev.signmill.chains.internal.bitcoin.finalizing.Route.Offer;
import dev.signmill.chains.internal.bitcoin.psbt.Field;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.script.Quorum;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.script.Step;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.bitcoin.spending.Digests;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.HashType;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the routes of one input that have enough signatures, and asks for those to be verified. */
final class RouteFinder {
    /** What the inputs of one PSBT share. A trusted signature is not verified. */
    record Context(Digests digests, SignatureChecks checks, BitcoinHashes hashes, Predicate<Field> trusted) {}

    private static final long ANY_TYPE = -1;

    private final Context context;
    private final Spend spend;
    private final FieldMap map;
    private final long requiredType;
    private final List<Route> routes = new ArrayList<>(1);

    /** By the key of its field. */
    private final Map<ByteKey, Field> signatures = new HashMap<>(4);

    /** A key may stand in a script many times, and many keys sign one digest: each is worked on once. */
    private final Map<ByteKey, Offer> offers = new HashMap<>(4);

    private final Map<Integer, byte[]> ecdsaDigests = new HashMap<>(2);

    private RouteFinder(Context context, Spend spend, FieldMap map) {
        this.context = context;
        this.spend = spend;
        this.map = map;
        requiredType = map.number(FieldType.SIGHASH_TYPE, ANY_TYPE);
    }

    /** The map is the input's, with the new signatures in it. */
    static List<Route> find(Context context, Spend spend, FieldMap map) {
        RouteFinder finder = new RouteFinder(context, spend, map);
        if (spend.kind() == Kind.TAPROOT) {
            finder.taproot();
        } else if (spend.kind() == Kind.LEGACY || spend.kind() == Kind.SEGWIT) {
            finder.ecdsa();
        }
        return finder.routes;
    }

    private void ecdsa() {
        gather(FieldType.PARTIAL_SIG);
        byte[] witnessScript = map.get(FieldType.WITNESS_SCRIPT);
        if (!Scripts.isP2pkh(spend.script())) {
            List<byte[]> tail = witnessScript == null ? List.of() : List.of(witnessScript);
            Quorum.ofScript(Step.of(spend.script())).ifPresent(quorum -> consider(quorum, null, tail));
            return;
        }
        for (Field field : signatures.values()) {
            if (Arrays.equals(context.hashes.hash160(field.key()), Scripts.keyHash(spend.script()))) {
                List<byte[]> tail = witnessScript == null ? List.of(field.key()) : List.of(field.key(), witnessScript);
                consider(Quorum.ofKey(field.key()), null, tail);
            }
        }
    }

    private void taproot() {
        gather(FieldType.TAP_KEY_SIG);
        gather(FieldType.TAP_SCRIPT_SIG);
        consider(Quorum.ofKey(spend.script()), null, List.of());
        for (TapLeaf leaf : spend.leaves()) {
            if (leaf.version() == TapLeaf.TAPSCRIPT) {
                Quorum.ofTapscript(Step.of(leaf.script()))
                        .ifPresent(quorum -> consider(quorum, leaf, List.of(leaf.script(), leaf.controlBlock())));
            }
        }
    }

    /** Leaves out what no node would relay, and what the input's sighash_type forbids. */
    private void gather(FieldType fieldType) {
        for (Field field : map.all(fieldType)) {
            int type = hashType(field);
            boolean relayed = spend.kind() == Kind.TAPROOT
                    ? field.value().length == 64
                            || (HashType.isDefined(type) && context.digests.hasTaproot(spend, type))
                    : HashType.isDefined(type) && (spend.kind() == Kind.LEGACY || field.key().length == 33);
            if (relayed && (requiredType == ANY_TYPE || requiredType == type)) {
                signatures.put(new ByteKey(field.key()), field);
            }
        }
    }

    private void consider(Quorum quorum, @Nullable TapLeaf leaf, List<byte[]> tail) {
        List<ByteKey> names = new ArrayList<>(quorum.keys().size());
        int present = 0;
        for (byte[] key : quorum.keys()) {
            ByteKey name = new ByteKey(
                    spend.kind() != Kind.TAPROOT ? key : leaf == null ? Field.NO_KEY : leaf.signatureKey(key));
            names.add(name);
            present += signatures.containsKey(name) ? 1 : 0;
        }
        if (present < quorum.needed()) {
            return;
        }
        List<@Nullable Offer> offered = new ArrayList<>(names.size());
        for (int i = 0; i < names.size(); i++) {
            byte[] key = quorum.keys().get(i);
            Field field = signatures.get(names.get(i));
            offered.add(field == null ? null : offers.computeIfAbsent(names.get(i), name -> offer(key, field, leaf)));
        }
        routes.add(new Route(quorum, offered, tail));
    }

    private Offer offer(byte[] key, Field field, @Nullable TapLeaf leaf) {
        if (context.trusted.test(field)) {
            return new Offer(field.value(), () -> true);
        }
        byte[] digest = spend.kind() == Kind.TAPROOT
                ? context.digests.taproot(spend, leaf, hashType(field))
                : ecdsaDigests.computeIfAbsent(hashType(field), type -> context.digests.ecdsa(spend, type));
        return new Offer(field.value(), context.checks.add(key, digest, field.value()));
    }

    private int hashType(Field field) {
        return HashType.of(field.value(), spend.kind() == Kind.TAPROOT);
    }
}
