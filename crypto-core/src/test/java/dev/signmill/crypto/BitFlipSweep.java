package dev.signmill.crypto;

import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.internal.lanes.TestKeyTables;
import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.crypto.support.LongLivedState;
import dev.signmill.crypto.support.LongLivedState.Cell;
import dev.signmill.crypto.testing.Generators;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;

/**
 * Flips one bit at a time, and makes every kind of call under each flip. It needs a JVM of its own: it damages statics,
 * and assertions, which users do not turn on, would catch what the checks miss.
 */
final class BitFlipSweep {
    private static final int KEYS = 3;

    /** Enough for the lanes' affine sums. */
    private static final int BATCH = 14;

    private final Logger log = Logger.getLogger(Engine.class.getName());
    private final Generators some;
    private final List<SigningKey> keys = new ArrayList<>();
    private final byte[] digest;
    private final byte[] root;
    private final List<Call> calls = new ArrayList<>();
    private final List<Runnable> resets = new ArrayList<>();
    private int flips;
    private int refusals;

    private record Call(String name, Supplier<?> body, String expected) {}

    private BitFlipSweep(long seed) throws ReflectiveOperationException {
        log.setLevel(Level.OFF);
        some = new Generators(seed);
        digest = some.bytes(32);
        root = some.bytes(32);
        for (int i = 0; i < KEYS; i++) {
            keys.add(SigningKey.fromBytes(some.bytes(32)).orElseThrow());
        }
        resets.add(TestLanes.keepOn((Lanes) field(Engine.shared(), "lanes")));
        addCalls("lanes", Engine.shared(), BATCH);
        addCalls("scalar", Engine.scalar(), KEYS);
        SigningKey key = keys.get(0);
        add("secret", () -> key.secret().toBytes());
        add("public key", () -> key.publicKey().toUncompressed());
        add(
                "child",
                () -> key.tweakAdd(Scalar.minusOne()).orElseThrow().secret().toBytes());
        add("product", () -> key.tweakMultiply(Scalar.minusOne()).secret().toBytes());
        add("tweak", () -> Taproot.tweak(key, root).secret().toBytes());
        add("output key", () -> Taproot.outputKey(key.publicKey(), root).toBytes());
    }

    /** The arguments are the seed, and the flips for each site. */
    public static void main(String[] args) throws Exception {
        BitFlipSweep sweep = new BitFlipSweep(Long.parseLong(args[0]));
        int perSite = Integer.parseInt(args[1]);
        // The keys and engines come first, to give their sites the plainest names.
        Map<String, List<Cell>> sites = new LongLivedState()
                .add("key", sweep.keys)
                .add("lanes", Engine.shared())
                .add("scalar", Engine.scalar())
                .addModule()
                .sites();
        sites.forEach((site, cells) -> sweep.flipSome(site, cells, perSite));
        System.out.printf("%d flips at %d sites; %d calls refused%n", sweep.flips, sites.size(), sweep.refusals);
        // Nothing guards the caller's digest, so this shows that a wrong result is seen.
        sweep.flipSome(
                "control", new LongLivedState().add("", sweep.digest).sites().get(""), 1);
    }

    private void addCalls(String path, Engine engine, int batch) throws ReflectiveOperationException {
        byte[] secret = some.bytes(32);
        byte[] publicKey = keys.get(0).publicKey().toBytes();
        RecoverableSignature ecdsa = Ecdsa.sign(keys.get(0), digest);
        byte[] taproot = engine.run(Taproot.signing(keys.get(0), digest, root, root));
        Map<String, Function<SigningKey, Operation<?>>> signings = new TreeMap<>(Map.of(
                "ECDSA", key -> Ecdsa.signing(key, digest),
                "Schnorr", key -> Schnorr.signing(key, digest, root),
                "Taproot", key -> Taproot.signing(key, digest, root, key == keys.get(1) ? null : root)));
        signings.forEach((scheme, signing) -> {
            add(path + ", lone " + scheme, () -> engine.run(signing.apply(keys.get(0))));
            add(
                    path + ", batch of " + scheme,
                    () -> engine.run(IntStream.range(0, batch)
                            .<Operation<?>>mapToObj(i -> signing.apply(keys.get(i % KEYS)))
                            .toList()));
        });
        add(
                path + ", new key",
                () -> engine.run(Taproot.signing(SigningKey.fromBytes(secret).orElseThrow(), digest, root, root)));
        int few = engine == Engine.scalar() ? 1 : 2;
        NonZeroPoint theirs = keys.get(1).publicKey();
        add(path + ", lone ECDH", () -> engine.run(Ecdh.agreeing(keys.get(0), theirs)));
        if (engine != Engine.scalar()) {
            add(path + ", ECDH", () -> engine.run(Collections.nCopies(KEYS, Ecdh.agreeing(keys.get(0), theirs))));
        }
        add(path + ", recover", () -> engine.run(Collections.nCopies(few, Ecdsa.recovering(digest, ecdsa))));
        add(
                path + ", verify",
                () -> engine.run(Collections.nCopies(few, Taproot.verifying(publicKey, digest, taproot, root))));

        if (engine == Engine.shared()) {
            addVerifyingCalls(engine, ecdsa);
        }

        // The engine drops a workspace that failed. The sweep puts it back, as its cells are among the sites.
        WorkspacePool pool = (WorkspacePool) field(engine, "pool");
        Workspace work = pool.take();
        pool.give(work);
        resets.add(() -> {
            pool.take();
            pool.give(work);
        });
    }

    /** The ways that only the lanes have. The key gets its table here, and so the walk finds it. */
    private void addVerifyingCalls(Engine engine, RecoverableSignature ecdsa) {
        NonZeroPoint key = keys.get(0).publicKey();
        Operation<Verdict> compressed = Ecdsa.verifying(key.toBytes(), digest, ecdsa);
        Operation<Verdict> uncompressed = Ecdsa.verifying(key, digest, ecdsa);
        engine.run(Collections.nCopies(TestKeyTables.OFTEN, compressed));
        add("lone, with a table", () -> List.of(engine.run(compressed), engine.run(uncompressed)));
        add("batch, with a table", () -> engine.run(Collections.nCopies(TestKeyTables.BATCH, uncompressed)));
        add("batch of recoveries", () -> engine.run(Collections.nCopies(5, Ecdsa.recovering(digest, ecdsa))));
        byte[] schnorr = engine.run(Schnorr.signing(keys.get(0), digest, root));
        Operation<Boolean> all =
                new SchnorrBatchVerifying(List.of(Schnorr.verifying(key.toXOnly(), digest, schnorr, null)));
        add("batch check", () -> engine.run(all));
    }

    private void add(String name, Supplier<?> body) {
        calls.add(new Call(name, body, text(body.get())));
    }

    /** Favours what random bits would seldom hit: the few cells that are not zero, the lowest bit, and the sign. */
    private void flipSome(String site, List<Cell> cells, int perSite) {
        List<Cell> set =
                cells.stream().filter(cell -> cell.reader().getAsLong() != 0).toList();
        // Most sites are a workspace's wiped scratch, which gets a sixteenth of the flips.
        boolean scratch = set.isEmpty() && site.contains(".pool.");
        int share = scratch ? (perSite + some.below(16)) / 16 : perSite;
        int count = Math.min(share, 2 * cells.size() * cells.get(0).bits());
        int before = refusals;
        for (int i = 0; i < count; i++) {
            List<Cell> among = set.isEmpty() || i % 3 == 2 ? cells : set;
            Cell cell = among.get(some.below(among.size()));
            int bit = i % 8 == 0 ? cell.bits() - 1 : i % 8 == 1 ? 0 : some.below(cell.bits());
            flips++;
            for (Call call : calls) {
                cell.whileFlipped(bit, () -> attempt(call, site, bit));
            }
        }
        System.out.println("site " + site + ": " + (refusals - before) + " refused");
        // Were the engine left broken, it would refuse everything from here on, and the sweep would show nothing.
        for (Call call : refusals > before ? calls : List.<Call>of()) {
            boolean right = text(call.body().get()).equals(call.expected());
            if (!right || Engine.shared().lanes() == 0) {
                throw new AssertionError("after the flips at " + site + ", " + call.name()
                        + (right ? " turns the lanes off: " + Engine.shared().reason() : " is wrong"));
            }
        }
    }

    private void attempt(Call call, String site, int bit) {
        boolean refused = true;
        try {
            if (!text(call.body().get()).equals(call.expected())) {
                System.out.println("wrong: " + site + ", bit " + bit + ": " + call.name());
            }
            refused = Engine.shared().hasFaulted();
        } catch (RuntimeException | OutOfMemoryError e) {
            // Any way of releasing nothing will do.
        }
        if (refused) {
            refusals++;
            resets.forEach(Runnable::run);
        }
    }

    private static String text(Object result) {
        if (result instanceof List<?> list) {
            return list.stream().map(BitFlipSweep::text).toList().toString();
        }
        return result instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : result.toString();
    }

    private static Object field(Engine engine, String name) throws ReflectiveOperationException {
        Field field = Engine.class.getDeclaredField(name);
        field.setAccessible(true);
        return field.get(engine);
    }
}
