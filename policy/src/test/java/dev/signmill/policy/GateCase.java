package dev.signmill.policy;

import static dev.signmill.policy.Samples.BOB;
import static dev.signmill.policy.Samples.HEAD;
import static dev.signmill.policy.Samples.fee;
import static dev.signmill.policy.Samples.pay;
import static dev.signmill.policy.Samples.rule;
import static dev.signmill.policy.Samples.transaction;
import static dev.signmill.policy.Samples.wrapper;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.policy.Samples.Clocks;
import dev.signmill.policy.internal.gate.Entry;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.gate.GateSettings;
import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Proposal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real audit folder, and a gate on it with clocks that the test moves. */
@Timeout(120)
abstract class GateCase {
    static final KeyWrapper WRAPPER = wrapper(0x5a);
    static final String TEN_A_DAY = HEAD + "limits: {day: {asset: eth, amount: 10, per: 24h}}\nrules:\n"
            + rule("pay", "transfer, asset: eth, to: any, maxAmount: any, maxFee: 1");

    @TempDir
    Path here;

    final Clocks clocks = new Clocks();
    final List<String> notices = new CopyOnWriteArrayList<>();
    final GateSettings settings = new GateSettings();
    Path folder;
    AuditLog log;
    Gate gate;
    private long nonce;

    @BeforeEach
    void createLog() throws IOException {
        folder = here.resolve("audit");
        log = AuditLog.create(folder, WRAPPER);
        settings.audit = folder;
        settings.policy = Policy.parse(TEN_A_DAY).book;
        settings.time = clocks;
        settings.notices = notices::add;
    }

    @AfterEach
    void close() {
        if (gate != null) {
            gate.close();
        }
    }

    void restart() throws IOException {
        close();
        gate = Gate.open(settings);
    }

    /** Leaves the folder as a killed process would: with the snapshot that it started from. */
    void kill() throws IOException {
        Path snapshot = folder.resolve("snapshot");
        byte[] old = Files.exists(snapshot) ? Files.readAllBytes(snapshot) : null;
        close();
        if (old == null) {
            Files.deleteIfExists(snapshot);
        } else {
            Files.write(snapshot, old);
        }
    }

    Entry judged(Proposal proposal) {
        Entry entry = gate.begin(proposal.caller());
        Denial denial = gate.judge(entry, proposal);
        entry.describe(proposal.key(), true, null);
        entry.setOutcome("7", denial == null ? null : denial.code().toString());
        return entry;
    }

    String commit(Entry entry) {
        gate.commit(List.of(entry));
        return entry.denial() == null ? "signed" : entry.denial().code().toString();
    }

    String spend(String ether) {
        return commit(judged(transaction(nonce++, pay(ether, BOB), fee("0"))));
    }

    List<Path> logFiles() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".jsonl"))
                    .sorted()
                    .toList();
        }
    }

    /** The class's timeout ends the wait. */
    static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(5);
        }
    }
}
