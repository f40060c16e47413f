package dev.signmill.pipeline.internal.interpret;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyRef;
import dev.signmill.pipeline.internal.batch.Intent;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One job's way from its payload and key to its plan. */
final class Interpretation {
    private final Job<?> job;
    private final Intent intent;
    private final KeyLease lease;
    private final SignerKey key;
    private final List<HdPath> paths;

    private Interpretation(Job<?> job, SignerKey key) {
        this.job = job;
        this.key = key;
        intent = Objects.requireNonNull(job.intent);
        lease = leaseOf(job);
        paths = intent.payload.pathsNeeded(key);
    }

    /** New keys and children are derived together. Returns the jobs that need the disk; they hold no lease. */
    static List<Job<?>> planAll(List<Job<?>> jobs, Function<List<KeyRef>, List<Optional<KeyLease>>> memory) {
        try {
            List<Interpretation> waiting = new ArrayList<>();
            List<Job<?>> strangers = begin(jobs, SignerKeys::find, waiting);
            if (!strangers.isEmpty()) {
                SignerKeys.learnPublicKeys(
                        strangers.stream().map(Interpretation::leaseOf).toList());
                begin(strangers, SignerKeys::findOrAdd, waiting);
            }
            return waiting.isEmpty() ? List.of() : planWithChildren(waiting, memory);
        } catch (RuntimeException | Error e) {
            jobs.stream().filter(job -> job.intent != null && job.isOpen()).forEach(job -> fail(job, e));
            return List.of();
        }
    }

    /** Plans the jobs that need no children, and adds the others to those waiting. Returns those whose key is not found. */
    private static List<Job<?>> begin(
            List<Job<?>> jobs, BiFunction<KeyRef, KeyLease, @Nullable SignerKey> keys, List<Interpretation> waiting) {
        List<Job<?>> strangers = new ArrayList<>();
        for (Job<?> job : jobs) {
            try {
                if (job.intent != null && job.isOpen()) {
                    SignerKey key = keys.apply(Objects.requireNonNull(job.key()), leaseOf(job));
                    if (key == null) {
                        strangers.add(job);
                    } else {
                        new Interpretation(job, key).planOrJoin(waiting);
                    }
                }
            } catch (RuntimeException | Error e) {
                fail(job, e);
            }
        }
        return strangers;
    }

    private void planOrJoin(List<Interpretation> waiting) {
        if (paths.isEmpty()) {
            plan();
        } else {
            nameChildren();
            waiting.add(this);
        }
    }

    private static KeyLease leaseOf(Job<?> job) {
        return Objects.requireNonNull(job.lease);
    }

    private static List<Job<?>> planWithChildren(
            List<Interpretation> waiting, Function<List<KeyRef>, List<Optional<KeyLease>>> memory) {
        leaseChildren(
                waiting.stream()
                        .map(one -> one.intent)
                        .filter(intent -> intent.childLeases.isEmpty())
                        .toList(),
                memory);
        SignerKeys.learnPublicKeys(
                waiting.stream().flatMap(one -> one.intent.childLeases.stream()).toList());
        List<Job<?>> missed = new ArrayList<>();
        for (Interpretation one : waiting) {
            // If the store has changed since the key was leased, the children may be another key's.
            if (one.intent.childLeases.size() == one.paths.size() && one.lease.isCurrent()) {
                one.plan();
            } else {
                one.job.dropLease();
                missed.add(one.job);
            }
        }
        return missed;
    }

    private static void leaseChildren(List<Intent> intents, Function<List<KeyRef>, List<Optional<KeyLease>>> memory) {
        if (intents.isEmpty()) {
            return;
        }
        List<Optional<KeyLease>> found = memory.apply(
                intents.stream().flatMap(intent -> intent.children.stream()).toList());
        int from = 0;
        for (Intent intent : intents) {
            int to = from + intent.children.size();
            intent.childLeases =
                    found.subList(from, to).stream().flatMap(Optional::stream).toList();
            from = to;
        }
    }

    /** A job that is back from the loader keeps the leases that it brings, if they are still the ones needed. */
    private void nameChildren() {
        KeyRef parent = Objects.requireNonNull(job.key());
        List<KeyRef> children = paths.stream().map(path -> below(parent, path)).toList();
        if (!children.equals(intent.children)) {
            intent.dropLeases();
            intent.children = children;
        }
    }

    static KeyRef below(KeyRef parent, HdPath path) {
        KeyPath whole = parent.path();
        try {
            for (int i = 0; i < path.length(); i++) {
                int step = path.step(i);
                whole = step < 0 ? whole.hardenedChild(step & Integer.MAX_VALUE) : whole.child(step);
            }
        } catch (IllegalArgumentException tooDeep) {
            throw Refusal.bad("path and the PSBT's derivation are too long together: " + tooDeep.getMessage());
        }
        return new KeyRef(parent.name(), whole);
    }

    private void plan() {
        try {
            if (paths.isEmpty()) {
                intent.settle(intent.payload.plan(key, List.of()), Map.of(HdPath.EMPTY, lease));
                return;
            }
            List<NonZeroPoint> derived = new ArrayList<>(paths.size());
            Map<HdPath, KeyLease> signers = new HashMap<>(2 * paths.size());
            signers.put(HdPath.EMPTY, lease);
            for (int i = 0; i < paths.size(); i++) {
                derived.add(intent.childLeases.get(i).publicKey());
                signers.put(paths.get(i), intent.childLeases.get(i));
            }
            intent.settle(intent.payload.plan(key, derived), signers);
        } catch (RuntimeException | Error e) {
            fail(job, e);
        }
    }

    private static void fail(Job<?> job, Throwable cause) {
        job.fail(cause instanceof BadPayloadException ? Refusal.bad(String.valueOf(cause.getMessage())) : cause);
    }
}
