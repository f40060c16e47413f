package dev.signmill.policy.internal.gate;

import dev.signmill.policy.internal.reading.Holes;
import dev.signmill.policy.internal.rules.Rulebook;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A gate's own thread, which ends when the gate closes. It brings in a changed policy, and has a failed log tried again. */
final class Watcher {
    private static final long LOOK_MILLIS = 200;
    private static final int LOOKS_TO_REOPEN = 5;

    private final Gate gate;
    private final @Nullable PolicyFile file;

    private Watcher(Gate gate, @Nullable PolicyFile file) {
        this.gate = gate;
        this.file = file;
    }

    /** The first policy's holes are told before it returns. */
    static void start(Gate gate, @Nullable PolicyFile file) {
        Watcher watcher = new Watcher(gate, file);
        Rulebook first = gate.book();
        if (first != null) {
            watcher.tellOfHoles(first);
        }
        Thread thread = new Thread(watcher::watch, "signmill-policy");
        thread.setDaemon(true);
        thread.start();
    }

    private void watch() {
        try {
            for (int look = 1; !gate.closesWithin(LOOK_MILLIS); look++) {
                if (file != null) {
                    reload(file, Objects.requireNonNull(gate.book()));
                }
                gate.tend(look % LOOKS_TO_REOPEN == 0);
            }
        } catch (InterruptedException e) {
            gate.tell("the policy's file is no longer followed, as its thread was interrupted");
        }
    }

    private void reload(PolicyFile followed, Rulebook inForce) {
        try {
            Rulebook next = followed.poll(inForce);
            if (next != null && !next.hash().equals(inForce.hash())) {
                gate.replace(next);
                gate.tell("the changed policy is in force; its hash is " + next.hash());
                tellOfHoles(next);
            }
        } catch (RuntimeException | Error e) {
            gate.tell("the changed policy is refused, and the old one stays in force: "
                    + (e instanceof IllegalArgumentException ? e.getMessage() : e));
        }
    }

    private void tellOfHoles(Rulebook policy) {
        List<String> holes = Holes.of(policy);
        if (!holes.isEmpty()) {
            gate.tell("a hole in the policy: " + holes.get(0)
                    + (holes.size() == 1 ? "" : "; 'signmill policy check' lists " + (holes.size() - 1) + " more"));
        }
    }
}
