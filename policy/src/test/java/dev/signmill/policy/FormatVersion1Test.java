package dev.signmill.policy;

import static dev.signmill.policy.Samples.BOB;
import static dev.signmill.policy.Samples.HEAD;
import static dev.signmill.policy.Samples.USDT;
import static dev.signmill.policy.Samples.fee;
import static dev.signmill.policy.Samples.pay;
import static dev.signmill.policy.Samples.proposal;
import static dev.signmill.policy.Samples.rule;
import static dev.signmill.policy.Samples.transaction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.internal.signing.Claim;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A log that format 1 wrote. Every later release must open it: never write it again. It has one {@link #round} in an archived
 * file, one before its snapshot and one after, each with a refusal. For the last, the clock was set back; then the signer died.
 */
class FormatVersion1Test extends GateCase {
    private static final Path FIXTURES = Path.of("src/test/fixtures/v1");
    private static final int RECORDS = 12;

    static final String POLICY = HEAD + """
            limits:
              eth: {asset: eth, amount: 10, per: 24h}
              usdt: {asset: usdt, amount: 0.00001, per: 24h}
              btc: {asset: btc, amount: 0.0000001, per: 24h}
              all: {requests: 21, per: 24h}
            rules:
            """
            + rule("eth", "transfer, asset: eth, to: any, maxAmount: 5, maxFee: 1")
            + rule("usdt", "transfer, asset: usdt, to: any, maxAmount: 5, maxFee: 1")
            + rule("btc", "transfer, asset: btc, to: any, maxAmount: 5, maxFee: 1");

    /** So many tenths of each limit on an amount. The PSBT spends those outputs of one transaction. */
    static List<Proposal> round(int number, int tenths, int... outputs) {
        BigInteger units = BigInteger.valueOf(tenths);
        List<Claim> coins = IntStream.of(outputs)
                .<Claim>mapToObj(index -> new Claim.Outpoint(("0" + number).repeat(32), index))
                .toList();
        BitcoinAddress payee =
                BitcoinAddress.parse("bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4", BitcoinAddress.Network.MAIN);
        return List.of(
                transaction(2L * number, pay(Integer.toString(tenths), BOB), fee("0")),
                transaction(2L * number + 1, new Effect.Transfer(USDT, BOB, units), fee("0")),
                proposal(
                        KeyRef.of("hot"),
                        coins,
                        new Effect.Transfer(Asset.BTC, payee, units),
                        new Effect.Fee(Asset.BTC, BigInteger.ZERO, null)));
    }

    private Stream<String> decisions(List<Proposal> proposals) {
        return proposals.stream().map(proposal -> commit(judged(proposal)));
    }

    private void copyIn(String fixture) throws IOException {
        folder = Files.createDirectories(here.resolve("old"));
        try (Stream<Path> files = Files.list(FIXTURES.resolve(fixture))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName().toString()));
            }
        }
        settings.audit = folder;
        settings.policy = Policy.parse(POLICY).book;
    }

    @Test
    void itVerifiesAndItsKeyOpens() throws IOException {
        copyIn("audit");
        String checkpoint = Files.readString(FIXTURES.resolve("checkpoint.txt"));
        AuditLog old = AuditLog.at(folder);
        assertThat(old.verify(checkpoint)).isEqualTo(RECORDS);
        History whole = new History(AuditFolder.open(folder), List.of(FIXTURES.resolve("archive")));
        assertThat(List.of(
                        whole.first(),
                        whole.read((bytes, from, length) -> {}).tree.size()))
                .containsExactly(0L, (long) RECORDS);
        assertThat(old.checkpoint(requiring(old.verifierKey()))).isEqualTo(checkpoint);
    }

    private static KeyWrapper requiring(String sealedWith) {
        return new KeyWrapper() {
            @Override
            public byte[] wrap(byte[] seed, byte[] context) {
                throw new AssertionError("nothing is sealed");
            }

            @Override
            public Optional<byte[]> unwrap(byte[] sealed, byte[] context) {
                assertThat(context).asString(StandardCharsets.UTF_8).isEqualTo(sealedWith);
                return WRAPPER.unwrap(sealed, context);
            }
        };
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itResumesWithItsChargesItsClaimsAndItsClock(boolean fromSnapshot) throws IOException {
        copyIn("audit");
        if (!fromSnapshot) {
            Files.delete(folder.resolve("snapshot"));
            copyIn("archive");
        }
        clocks.pass(Duration.ofDays(9));
        restart();
        assertThat(decisions(round(4, 2, 0))).containsOnly("limit_exceeded");
        for (int number = 1; number <= 3; number++) {
            assertThat(decisions(round(number, 3, 1, 2))).as("replacements").containsOnly("signed");
        }
        assertThat(decisions(round(4, 1, 0))).containsOnly("signed");
        assertThat(decisions(round(4, 1, 0))).as("the 22nd request").containsOnly("limit_exceeded");
        clocks.pass(Duration.ofHours(25));
        assertThat(decisions(round(5, 5, 0))).containsOnly("signed");
        assertThat(AuditLog.at(folder).verify(Files.readString(FIXTURES.resolve("checkpoint.txt"))))
                .isEqualTo(RECORDS + 21);
    }

    @Test
    void aLaterFormatIsRefusedAndLeftAsItIs() throws IOException {
        copyIn("audit");
        Files.writeString(folder.resolve("format"), "signmill audit log 2\n");
        String refusal = "a later Signmill, in format 2, and this one reads format 1; upgrade";
        assertThatIOException().isThrownBy(this::restart).withMessageContaining(refusal);
        assertThatIOException().isThrownBy(() -> AuditLog.at(folder)).withMessageContaining(refusal);
        assertThat(folder.resolve("lock")).doesNotExist();
    }
}
