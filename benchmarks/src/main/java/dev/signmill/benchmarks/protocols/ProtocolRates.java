package dev.signmill.benchmarks.protocols;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.crypto.Engine;
import java.util.List;
import java.util.function.IntSupplier;

/** MuSig2 and silent payments on one thread, in turns with libsecp256k1's binding. */
public final class ProtocolRates {
    private ProtocolRates() {}

    public static void run(String part) throws Exception {
        Engine.shared().warmUp().join();
        System.out.printf(
                "%d lanes%n| Work | Signmill, µs | libsecp256k1, µs | Ratio |%n| --- | --- | --- | --- |%n",
                Engine.shared().lanes());
        if (!part.equals("scan")) {
            MusigSessions sessions = new MusigSessions();
            row("A MuSig2 session of three", () -> sessions.ours(true), () -> sessions.theirs(true));
            row("The same, verifying only the sum", () -> sessions.ours(false), () -> sessions.theirs(false));
        }
        if (!part.equals("musig")) {
            SilentBlock plain = new SilentBlock(1, 1);
            row("Scanning a transaction: one input, one label", plain::ours, plain::theirs);
            SilentBlock busy = new SilentBlock(2, 100_000);
            row("Two inputs, 100,000 labels", busy::ours, busy::theirs);
        }
    }

    private static void row(String work, IntSupplier ours, IntSupplier theirs) throws Exception {
        Turns turns = new Turns(Turns.onThreads(List.of(ours)), Turns.onThreads(List.of(theirs)));
        System.out.printf(
                "| %s | %.1f | %.1f | **%.2f×** |%n",
                work, 1e6 / turns.rate(0), 1e6 / turns.rate(1), turns.ratio(0, 1));
    }
}
