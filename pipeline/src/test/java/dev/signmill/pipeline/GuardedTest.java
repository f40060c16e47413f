package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Scheme;
import dev.signmill.policy.Guard;
import dev.signmill.policy.internal.reading.RulebookReader;
import dev.signmill.testing.Jvm;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class GuardedTest extends GuardedCase {
    private static final String RULES = """
            rules:
              - {name: eth, allow: transfer, callers: any, keys: [hot, off, gone, caf\u00e9], asset: eth, to: any, maxAmount: any, maxFee: 1}
              - {name: btc, allow: transfer, callers: any, keys: [hot, hd], asset: btc, to: any, maxAmount: 0.0005, maxFee: 0.0001}
              - {name: trx, allow: transfer, callers: any, keys: hot, asset: trx, to: any, maxAmount: 1, maxFee: 0}
            """;

    private static String limitOf(int wei) {
        return "limits: {day: {asset: eth, amount: 0.%018d, per: 24h, keys: [hot, caf\u00e9]}}\n".formatted(wei);
    }

    private static SignRequest payment(String key, int nonce) {
        return Request.sign(
                key,
                Payload.of(Withdrawals.ethereum(nonce, 0)
                        .transfer(Withdrawals.THIEF, BigInteger.ONE)
                        .build()));
    }

    private List<String> answers(String lines) {
        return Fixture.linesOf(pipeline.processLines(new ByteArrayInputStream(lines.getBytes(StandardCharsets.UTF_8))))
                .collectList()
                .block(Fixture.PATIENCE);
    }

    private List<String> recorded(String field) throws IOException {
        return recordsIn(audit).stream()
                .map(record -> record.path(field).asText())
                .toList();
    }

    @Test
    void aStreamIsChargedInItsOrderThoughItsFirstBatchFinishesLast() throws Exception {
        start(HEAD + RULES + limitOf(300), gate.before(settings(), 1));
        store.lease(KeyRef.of("hot")).close();
        CompletableFuture<List<String>> answers = CompletableFuture.supplyAsync(() -> answers(IntStream.range(0, 900)
                .mapToObj(i -> Withdrawals.line("hot", i, 1))
                .collect(Collectors.joining())));
        gate.arrivals.acquire();
        Thread.sleep(Fixture.A_WHILE.toMillis());
        gate.open();
        assertThat(answers.get().subList(0, 300)).allMatch(answer -> answer.contains("signedTransaction"));
        assertThat(answers.get().subList(300, 900))
                .allMatch(answer -> answer.contains("limit_exceeded") && !answer.contains("signature"));
        assertThat(recorded("id"))
                .isEqualTo(IntStream.range(0, 900).mapToObj(Integer::toString).toList());
    }

    @Test
    void everyWayInSharesTheLimitAndHasItsRecordBeforeItsAnswer() throws IOException {
        store.importKey(
                "caf\u00e9", SigningKey.of(NonZeroScalar.fromUnsignedInt(9)), KeyKind.SINGLE, KeyPolicy.DEFAULT);
        start(HEAD + RULES + limitOf(4), settings());
        List<Function<Request, Result>> ways = List.of(
                this::answer,
                request -> pipeline.process(Flux.just(request)).blockLast(),
                request -> pipeline.processUnordered(Flux.just(request)).blockLast(),
                request -> pipeline.as("remote").submit(request).block());
        for (int i = 0; i < 8; i++) {
            Result result = ways.get(i % 4).apply(payment(i % 2 == 0 ? "hot" : "cafe\u0301", i));
            assertThat(decisionOf(result)).isEqualTo(i < 4 ? "signed" : "limit_exceeded");
            assertThat(recorded("decision")).hasSize(i + 1).endsWith(decisionOf(result));
        }
        assertThat(recorded("caller")).startsWith("local", "local", "local", "remote");
        assertThat(recorded("key")).containsOnly("hot", "caf\u00e9");
    }

    @Test
    void eachSignRequestHasOneRecordWithNoSignatureOrSecret() throws IOException {
        start(HEAD + RULES, settings());
        String secret = "5a".repeat(32);
        String signed = Withdrawals.line("hot", 1, 1);
        List<String> answers = answers(signed.replace("1,", "\"<b>\u2028\\\"\",")
                + Withdrawals.line("off", 2, 1)
                + Withdrawals.line("gone", 3, 1)
                + Withdrawals.line(secret, 4, 1)
                + signed.replace("}", ",\"colour\":1}")
                + signed.replace("}", ",\"approvals\":[1]}")
                + signed.replace("}", ",\"approvals\":[" + "\"x\",".repeat(16) + "\"x\"]}")
                + "{\"op\":\"sign\"}\nnot JSON\n"
                + "{\"op\":\"verify\",\"key\":\"hd\",\"digest\":\"%s\",\"signature\":\"%s\"}"
                        .formatted("11".repeat(32), "11".repeat(64)));
        assertThat(recorded("decision"))
                .containsExactly(
                        "signed",
                        "key_disabled",
                        "unknown_key",
                        "denied",
                        "bad_request",
                        "bad_request",
                        "bad_request",
                        "bad_request");
        assertThat(answers.get(9)).contains("\"valid\":false");
        JsonNode first = recordsIn(audit).get(0);
        assertThat(List.of(
                        first.get("id").asText(),
                        first.get("rule").asText(),
                        first.at("/effects/0/amount").asText()))
                .containsExactly("<b>\u2028\"", "eth", "1");
        assertThat(first.get("policy").asText()).isEqualTo(guarding.policy.hash());
        String signature = answers.get(0).replaceAll("(?s).*\"signature\":\"(.{32}).*", "$1");
        assertThat(Files.readString(audit.resolve("0000000000000000.jsonl")))
                .doesNotContain(signature, secret, "\u2028");
    }

    @Test
    void whatExpiresOrIsCancelledIsRecordedAndCostsNothing() throws Exception {
        start(HEAD + RULES + limitOf(1), gate.before(settings().workers(1), 1));
        Object badId = new Object() {
            @Override
            public String toString() {
                throw new IllegalStateException();
            }
        };
        var held = pipeline.submit(Request.recover(Payload.digest(Fixture.digest(1)), new byte[64])
                        .withRecoveryId(0))
                .toFuture();
        gate.arrivals.acquire();
        assertThat(decisionOf(answer(payment("hot", 0).withDeadline(Duration.ofMillis(1)))))
                .isEqualTo("deadline_exceeded");
        pipeline.submit(payment("hot", 1)).subscribe().dispose();
        gate.open();
        held.get();
        assertThat(decisionOf(answer(payment("hot", 2).withId(badId)))).isEqualTo("signed");
        assertThat(recorded("decision")).containsExactlyInAnyOrder("deadline_exceeded", "closed", "signed");
    }

    @Test
    void aRemoteCallerCannotTellOthersKeysFromAbsentOnes() throws IOException {
        start(HEAD + RULES, settings());
        Pipeline remote = pipeline.as("remote");
        remote.close();
        Function<String, Request> verify =
                key -> Request.verify(KeyRef.of(key), Payload.digest(Fixture.digest(1)), new byte[64]);
        for (Function<String, Request> request : List.of(verify, key -> payment(key, 0))) {
            assertThat(remote.submit(request.apply("schnorr only")).block().toString())
                    .contains("error")
                    .isEqualTo(remote.submit(request.apply("absent"))
                            .block()
                            .toString()
                            .replace("absent", "schnorr only"));
        }
        assertThat(remote.submit(verify.apply("hot")).block()).isInstanceOf(Result.Verified.class);
        assertThat(answer(verify.apply("schnorr only"))).isInstanceOf(Result.Verified.class);
    }

    @Test
    void onlyProvedChangeAndFeesPassAndATronAccountNeedsItsWallet() throws IOException {
        TronAddress shared = TronAddress.of(Fixture.HD.key().publicKey());
        start(HEAD + RULES, settings());
        Withdrawals.Output paid = new Withdrawals.Output(50_000, Withdrawals.OTHER_SCRIPT);
        Function<byte[], Result> withChange = script -> answer(Request.sign(
                "hot", Payload.of(Withdrawals.psbt(1, List.of(paid, new Withdrawals.Output(49_000, script))))));
        assertThat(decisionOf(withChange.apply(Withdrawals.OWN_SCRIPT))).isEqualTo("signed");
        assertThat(withChange.apply(Withdrawals.OTHER_SCRIPT).toString())
                .contains("denied", "sum under it is 0.00099 btc");
        assertThat(answer(Request.sign("hd", Payload.of(Psbt.parse(MixedPsbt.of(2)))))
                        .toString())
                .contains("denied", "non_witness_utxo");

        Request tron = Request.sign("hot", Payload.of(Withdrawals.tron(shared, 1, 0)));
        assertThat(decisionOf(answer(tron))).isEqualTo("bad_request");
        keeper.replace(
                RulebookReader.parse(HEAD + RULES + "wallets: {shared: {keys: hot, tronAccount: " + shared + "}}"));
        assertThat(decisionOf(answer(tron))).isEqualTo("signed");
    }

    @Test
    void anApprovalTextTellsApartAllThatIsSignedDifferently() {
        Instant time = Instant.parse("2030-01-31T12:00:00.5Z");
        SignRequest digest = Request.sign(KeyRef.of("hd", "0h"), Payload.digest(Fixture.digest(-1)));
        assertThat(digest.approvalText(time))
                .isEqualTo("Signmill approval\nKey: hd\nPath: m/0'\nSigns: digest 0x" + "f".repeat(16) + "0".repeat(48)
                        + "\nExpires: 2030-01-31T12:00:00Z");
        String psbt = HexFormat.of()
                .formatHex(Withdrawals.psbt(1, List.of(new Withdrawals.Output(1, Withdrawals.OTHER_SCRIPT)))
                        .toBytes());
        assertThat(Stream.of(
                                digest,
                                digest.withScheme(Scheme.SCHNORR),
                                digest.withScheme(Scheme.TAPROOT),
                                digest.withScheme(Scheme.TAPROOT).withMerkleRoot(new byte[32]),
                                Request.sign("hot", Payload.text("x")).withScheme(Scheme.SCHNORR),
                                Request.sign("hot", Payload.text("x", Hash.SHA256))
                                        .withScheme(Scheme.SCHNORR),
                                Request.sign("hot", Payload.of(Psbt.parse(psbt))),
                                Request.sign("hot", Payload.of(Psbt.parse(psbt.replace("a0860100", "a1860100")))))
                        .map(request -> request.approvalText(time)))
                .doesNotHaveDuplicates();
    }

    static final class WithoutPolicy {
        public static void main(String[] args) {
            try (KeyStore store = KeyStore.openReadOnly(Path.of(args[0]), Fixture.OPEN);
                    Pipeline pipeline =
                            Pipeline.builder().store(store).workers(1).build()) {
                byte[] line = Withdrawals.line("hot", 0, 1)
                        .replace("}", ",\"approvals\":[\"x\"]}")
                        .getBytes(StandardCharsets.UTF_8);
                System.out.println(pipeline.guard() + " "
                        + pipeline.as("x").submit(Wire.decode(line)).block());
            }
        }
    }

    @Test
    void withNoGuardItNeedsNeitherThePolicyModuleNorYaml() throws Exception {
        List<String> command = Jvm.command(List.of("-XX:TieredStopAtLevel=1"), WithoutPolicy.class.getName(), folder);
        int at = command.indexOf("-cp") + 1;
        String own = Path.of(Guard.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        List<String> entries = new ArrayList<>(List.of(command.get(at).split(File.pathSeparator)));
        assertThat(entries.remove(own) && entries.removeIf(entry -> entry.contains("snakeyaml")))
                .isTrue();
        command.set(at, String.join(File.pathSeparator, entries));
        assertThat(Jvm.run(command)).contains("Optional.empty", "signedTransaction");
    }
}
