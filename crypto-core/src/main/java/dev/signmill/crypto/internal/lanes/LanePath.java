package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.Equation;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** The curve work of a batch in vector lanes, which sit the known answers again from time to time. */
final class LanePath extends CurvePath {
    // The JIT compiler may compile the kernels anew at any moment. A check takes about as long as 100 signatures.
    static final int ITEMS_BETWEEN_CHECKS = 1 << 16;
    private static final long NANOS_BETWEEN_CHECKS = TimeUnit.SECONDS.toNanos(10);

    /** A canary would add a third to a lone signature's time. */
    static final int LONE_ITEMS_PER_CANARY = 16;

    private final LaneGenerator generator;
    private final LaneMultiplier multiplier;
    private final LaneVerifier verifier;
    private final LaneRoots roots;
    private final List<CurveTask> unknownRoots = new ArrayList<>();
    private final KnownAnswers known;
    private final List<CurveTask> withCanary = new ArrayList<>();
    private final LongSupplier nanos;
    private int loneItems;
    private int itemsSinceCheck;
    private long lastCheck;
    private boolean checking;

    LanePath(LaneField f, LaneTables tables, KnownAnswers known, LongSupplier nanos) {
        this.nanos = nanos;
        lastCheck = nanos.getAsLong();
        this.known = known;
        generator = new LaneGenerator(f, tables);
        multiplier = new LaneMultiplier(f);
        verifier = new LaneVerifier(f, tables);
        roots = new LaneRoots(f);
    }

    @Override
    protected void computeGeneratorMultiples(List<CurveTask> tasks) {
        if (tasks.size() == 1 && ++loneItems % LONE_ITEMS_PER_CANARY != 0) {
            generator.multiply(tasks);
        } else {
            multiplyWithCanary(tasks);
        }
        checkIfDue(tasks.size());
    }

    @Override
    protected void computeMultiples(List<CurveTask> tasks) {
        multiplier.multiply(tasks);
        checkIfDue(tasks.size());
    }

    @Override
    protected void computeCombinationsVar(List<CurveTask> tasks) {
        verifier.combineVar(tasks);
        checkIfDue(tasks.size());
    }

    @Override
    protected void computeCombinationsUnderKeysVar(List<CurveTask> tasks) {
        verifier.combineUnderKeysVar(tasks);
        checkIfDue(tasks.size());
    }

    @Override
    public Equation newEquation(int terms, ScalarLimbs unforeseen) {
        checkIfDue(terms);
        return verifier.newEquation(this, terms, unforeseen);
    }

    /** The known answers expect one root of the two, and anyone could have had the other remembered. */
    @Override
    protected void computeRootCandidates(List<CurveTask> tasks) {
        unknownRoots.clear();
        for (int i = 0; i < tasks.size(); i++) {
            if (checking || !verifier.recallYVar(tasks.get(i).point())) {
                unknownRoots.add(tasks.get(i));
            }
        }
        roots.raise(unknownRoots);
    }

    /** A fault that hits every item and keeps its point on the curve would pass the other checks; it hits the canary too. */
    private void multiplyWithCanary(List<CurveTask> tasks) {
        withCanary.clear();
        for (int i = 0; i < tasks.size(); i++) {
            withCanary.add(tasks.get(i));
        }
        withCanary.add(known.nextCanary());
        generator.multiply(withCanary);
        known.checkCanary();
    }

    /** Runs after a batch and before its release. A check comes through here too, and must not start another. */
    private void checkIfDue(int items) {
        itemsSinceCheck += items;
        boolean due = itemsSinceCheck >= ITEMS_BETWEEN_CHECKS || nanos.getAsLong() - lastCheck >= NANOS_BETWEEN_CHECKS;
        if (due && !checking) {
            checking = true;
            try {
                known.check(this);
            } finally {
                checking = false;
            }
            verifier.makeKnownAnswersDue();
            itemsSinceCheck = 0;
            lastCheck = nanos.getAsLong();
        }
    }
}
