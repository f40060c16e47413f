package dev.signmill.policy;

import static dev.signmill.policy.Samples.ALICE;
import static dev.signmill.policy.Samples.BOB;
import static dev.signmill.policy.Samples.ETH;
import static dev.signmill.policy.Samples.HEAD;
import static dev.signmill.policy.Samples.USDT;
import static dev.signmill.policy.Samples.ether;
import static dev.signmill.policy.Samples.fee;
import static dev.signmill.policy.Samples.pay;
import static dev.signmill.policy.Samples.rule;
import static dev.signmill.policy.Samples.transaction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.signmill.chains.Effect;
import dev.signmill.policy.internal.gate.Entry;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.ledger.LedgerClock;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.Journal;
import dev.signmill.policy.internal.rules.Rulebook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class GateTest extends GateCase {
    @Test
    void feesAndCallsCountAgainstTheCoin() throws IOException {
        settings.policy = Policy.parse(TEN_A_DAY
                        + rule("tokens", "transfer, asset: usdt, to: any, maxAmount: any, maxFee: any")
                        + rule("calls", "call, asset: eth, contract: any, selector: none, maxAmount: any, maxFee: any"))
                .book;
        restart();
        assertThat(commit(judged(transaction(100, new Effect.Transfer(USDT, BOB, ether("99")), fee("4")))))
                .isEqualTo("signed");
        assertThat(commit(judged(transaction(101, new Effect.Call(ETH, BOB, null, ether("4")), fee("1")))))
                .isEqualTo("signed");
        assertThat(List.of(spend("1.1"), spend("1"))).containsExactly("limit_exceeded", "signed");
    }

    @Test
    void chargesOutliveARestartAKillALostSnapshotAndARenamedLimit() throws IOException {
        settings.fileBytes = 1;
        restart();
        Proposal first = transaction(100, pay("3", BOB), fee("0"));
        commit(judged(first));
        restart();
        spend("3");
        kill();
        restart();
        spend("3");
        close();
        Files.writeString(folder.resolve("snapshot"), "damaged");
        settings.policy = Policy.parse(TEN_A_DAY.replace("day", "renamed")).book;
        restart();
        assertThat(List.of(spend("1.1"), commit(judged(first)), spend("1")))
                .containsExactly("limit_exceeded", "signed", "signed");
        assertThat(log.verify()).isEqualTo(6);
    }

    @Test
    void whatWasSignedWithNoPolicyCountsOnceThereIsOne() throws IOException {
        Rulebook policy = settings.policy;
        settings.policy = null;
        restart();
        assertThat(spend("50")).isEqualTo("signed");
        settings.policy = policy;
        restart();
        assertThat(spend("1")).isEqualTo("limit_exceeded");
    }

    @Test
    void aLedgerThatIsFullSignsNothingUntilAWindowHasRolled() throws IOException {
        assertThat(settings.mostAccounts).isEqualTo(2_000_000);
        // One for its ether, and one for its requests.
        settings.mostAccounts = 2;
        settings.policy = Policy.parse(TEN_A_DAY.replace("limits: {", "limits: {rate: {requests: 9, per: 1h}, ")).book;
        restart();
        assertThat(List.of(spend("9"), spend("1"))).containsExactly("signed", "overloaded");
        clocks.pass(Duration.ofHours(1));
        assertThat(spend("1")).isEqualTo("overloaded");
        clocks.pass(Duration.ofMillis(999));
        assertThat(spend("1")).as("it looks for room once a second").isEqualTo("overloaded");
        clocks.pass(Duration.ofMillis(1));
        assertThat(spend("2")).isEqualTo("limit_exceeded");
    }

    @Test
    void settingTheClockFreesNothing() throws IOException {
        restart();
        spend("10");
        clocks.setBy(Duration.ofDays(2));
        assertThat(spend("1")).as("ahead, while it runs").isEqualTo("limit_exceeded");
        clocks.setBy(Duration.ofDays(-4));
        restart();
        assertThat(spend("1")).as("behind").isEqualTo("limit_exceeded");
        kill();
        clocks.setBy(Duration.ofDays(6));
        restart();
        assertThat(spend("1"))
                .as("after a record under a wrong clock, the time away is unknown")
                .isEqualTo("limit_exceeded");
        close();
        clocks.pass(Duration.ofHours(23));
        restart();
        assertThat(spend("1")).isEqualTo("limit_exceeded");
        clocks.pass(Duration.ofMinutes(61));
        assertThat(spend("10")).isEqualTo("signed");
    }

    @Test
    void aClockThatIsSetBackWhileIdleAndThenCorrectedFreesNothing() throws IOException {
        restart();
        spend("0");
        clocks.pass(Duration.ofDays(3));
        gate.commit(List.of());
        clocks.setBy(Duration.ofDays(-2));
        spend("10");
        kill();
        clocks.setBy(Duration.ofDays(2));
        restart();
        assertThat(spend("1")).isEqualTo("limit_exceeded");
    }

    @Test
    void aClockThatStraysAheadAndComesBackIsForgiven() throws IOException {
        restart();
        clocks.setBy(Duration.ofDays(365));
        spend("5");
        clocks.setBy(Duration.ofDays(-365));
        spend("5");
        close();
        clocks.pass(Duration.ofHours(25));
        restart();
        assertThat(spend("10")).isEqualTo("signed");
        assertThat(notices).isEmpty();
    }

    @Test
    void afterARunUnderAClockThatWasAheadTheOperatorResetsItAndTheChargesStand() throws IOException {
        clocks.setBy(Duration.ofDays(365));
        restart();
        spend("10");
        clocks.setBy(Duration.ofDays(-365));
        restart();
        assertThat(notices).singleElement().asString().contains("behind 2031-01-01", "reset-clock");
        AuditFolder files = AuditFolder.open(folder);
        assertThatIOException().isThrownBy(() -> Journal.resetClock(files, clocks));
        close();
        assertThat(List.of(Journal.resetClock(files, clocks), Journal.resetClock(files, clocks)))
                .containsExactly(true, false);
        clocks.pass(Duration.ofHours(23));
        restart();
        assertThat(spend("1")).isEqualTo("limit_exceeded");
        close();
        clocks.pass(Duration.ofHours(2));
        restart();
        assertThat(spend("10")).isEqualTo("signed");
    }

    @Test
    void aSignerWhoseLockWasRemovedStopsAndErasesNothingOfItsSuccessor() throws IOException {
        restart();
        spend("1");
        Gate first = gate;
        Entry late = judged(transaction(100, pay("9", BOB), fee("0")));
        Files.delete(folder.resolve("lock"));
        gate = Gate.open(settings);
        first.commit(List.of(late));
        assertThat(late.denial().code()).hasToString("internal");
        assertThat(spend("9")).isEqualTo("signed");
        first.close();
        assertThat(log.verify()).isEqualTo(2);
    }

    @Test
    void whatAnotherHasAppendedIsNeverCutAway() throws IOException {
        restart();
        spend("1");
        Files.writeString(logFiles().get(0), "another's\n", StandardOpenOption.APPEND);
        assertThat(spend("1")).isEqualTo("internal");
        assertThat(Files.readString(logFiles().get(0))).endsWith("another's\n");
    }

    @Test
    void aLogFileThatIsSwappedForItsCopyStopsThatCommit() throws IOException {
        restart();
        spend("1");
        Path file = logFiles().get(0);
        Path copy = Files.copy(file, here.resolve("copy"));
        Path kept = Files.createLink(here.resolve("kept"), file);
        Files.move(copy, file, StandardCopyOption.REPLACE_EXISTING);
        assertThat(spend("1")).isEqualTo("internal");
        assertThat(Files.readAllLines(kept)).hasSize(1);
    }

    @Test
    void aHoleIsToldAtTheStart() throws IOException {
        settings.policy = Policy.parse(TEN_A_DAY + rule("digests", "raw")).book;
        restart();
        assertThat(notices).singleElement().asString().contains("can go round it", "lists 1 more");
    }

    @Test
    void aClockThatIsSetBackRevivesNoApproval() {
        LedgerClock clock = new LedgerClock(clocks, LedgerClock.Mark.first(clocks.wallMillis()));
        clocks.pass(Duration.ofHours(1));
        Instant date = Instant.ofEpochMilli(clock.read().wall());
        clocks.setBy(Duration.ofDays(365));
        var unused = clock.read();
        clocks.setBy(Duration.ofDays(-366));
        assertThat(clock.date()).isEqualTo(date);
    }

    @Test
    void aFreezeHoldsWhatIsUnderWayAndOutlivesARestart() throws IOException {
        restart();
        Entry underWay = judged(transaction(100, pay("10", BOB), fee("0")));
        log.freeze();
        assertThat(commit(underWay)).isEqualTo("denied");
        restart();
        assertThat(spend("1")).isEqualTo("denied");
        assertThat(gate.whyNotSigning()).get().asString().contains("frozen");
        log.thaw();
        assertThat(spend("10")).isEqualTo("signed");
        assertThat(gate.whyNotSigning()).isEmpty();
    }

    @Test
    void whatIsUnderWayIsHeldToTheNewPolicy() throws IOException {
        restart();
        Entry first = judged(transaction(100, pay("2", BOB), fee("0")));
        gate.replace(Policy.parse(TEN_A_DAY.replace("maxAmount: any", "maxAmount: 1")).book);
        assertThat(commit(first)).isEqualTo("denied");
        Entry second = judged(transaction(100, pay("1", BOB), fee("0")));
        gate.replace(
                Policy.parse(TEN_A_DAY + "wallets: {w: {keys: hot, tronAccount: TJENxZm65mfzV9Ak2jLhZ3hJovxZ6KhVJB}}")
                        .book);
        assertThat(commit(second)).as("its plan may rest on the old wallets").isEqualTo("overloaded");
    }

    private void publish(Path file, String text) throws IOException {
        Files.move(Files.writeString(here.resolve("draft"), text), file, StandardCopyOption.REPLACE_EXISTING);
    }

    private void awaitNotice(String text) throws InterruptedException {
        await(() -> notices.stream().anyMatch(notice -> notice.contains(text)));
        notices.clear();
    }

    @Test
    void aChangedFileOrListIsTakenWholeOrNotAtAll() throws Exception {
        String listed = TEN_A_DAY.replace("to: any", "to: {file: list}");
        settings.policyFile = Files.writeString(here.resolve("policy.yaml"), TEN_A_DAY);
        restart();
        publish(settings.policyFile, listed.replace("amount: 10", "amount: 20"));
        awaitNotice("the old one stays in force: " + settings.policyFile + ", line 9");
        assertThat(List.of(spend("11"), spend("10"))).containsExactly("limit_exceeded", "signed");
        publish(here.resolve("list"), BOB.toString());
        awaitNotice("is in force");
        assertThat(List.of(spend("11"), spend("9"))).containsExactly("limit_exceeded", "signed");
        publish(here.resolve("list"), ALICE.toString());
        awaitNotice("is in force");
        assertThat(spend("1")).isEqualTo("denied");
        assertThat(folder.resolve("policies/" + gate.book().hash() + ".yaml"))
                .hasContent(Files.readString(settings.policyFile));
    }

    @Test
    void oneOfManyNeedsItsShare() throws IOException {
        restart();
        assertThatIllegalArgumentException().isThrownBy(gate::requireShare).withMessageContaining("--share");
        Rulebook limited = settings.policy;
        settings.policy = Policy.parse(HEAD + "rules: []").book;
        restart();
        gate.requireShare();
        assertThatIllegalArgumentException().isThrownBy(() -> gate.replace(limited));
        settings.share = 4;
        restart();
        gate.requireShare();
        gate.replace(limited);
        assertThat(List.of(spend("2.6"), spend("2.5"))).containsExactly("limit_exceeded", "signed");
    }

    @Test
    void nothingIsSignedWhileTheLogIsGoneAndNothingIsChargedForIt() throws Exception {
        restart();
        spend("4");
        Path file = logFiles().get(0);
        Files.move(file, here.resolve("moved"));
        assertThat(List.of(spend("6"), spend("1"))).containsOnly("internal");
        assertThat(gate.whyNotSigning()).isPresent();
        assertThat(notices).singleElement().asString().contains("nothing is signed");
        Files.move(here.resolve("moved"), file);
        await(() -> gate.whyNotSigning().isEmpty());
        assertThat(List.of(spend("6"), spend("1"))).containsExactly("signed", "limit_exceeded");
        assertThat(log.verify()).isEqualTo(3);
    }

    @Test
    void aLogThatIsEmptiedOrSwappedUnderARunningSignerIsNoFreshAllowance() throws Exception {
        restart();
        spend("10");
        Files.write(logFiles().get(0), new byte[0]);
        assertThat(spend("0")).isEqualTo("internal");
        assertThatIOException().isThrownBy(gate::reopen).withMessageContaining("lost");
        Files.move(folder, here.resolve("old"));
        AuditLog.create(folder, WRAPPER);
        Files.createFile(folder.resolve("lock"));
        assertThatIOException().isThrownBy(gate::reopen).withMessageContaining("replaced");
        assertThat(spend("1")).isEqualTo("internal");
    }

    @Test
    void oneHolderAtATimeAndNeverAMissingFolder() throws IOException {
        restart();
        assertThatIOException()
                .isThrownBy(() -> Guard.builder().audit(folder).open())
                .withMessageContaining("another signer holds");
        close();
        assertThat(spend("1")).isEqualTo("internal");
        assertThatIOException()
                .isThrownBy(() -> AuditLog.create(folder, WRAPPER))
                .withMessageContaining("already");
        assertThatIOException()
                .isThrownBy(() -> Guard.builder().audit(here.resolve("none")).open())
                .withMessageContaining("audit init");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> Guard.builder().policy(Policy.parse(TEN_A_DAY)).open());
    }
}
