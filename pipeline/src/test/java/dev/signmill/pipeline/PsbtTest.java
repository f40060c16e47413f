package dev.signmill.pipeline;

import static dev.signmill.pipeline.ErrorCode.BAD_REQUEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.internal.encoding.Base58Check;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Batch;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.interpret.Interpreting;
import dev.signmill.pipeline.internal.interpret.LonePlan;
import dev.signmill.pipeline.internal.keys.KeyLoader;
import dev.signmill.pipeline.internal.keys.KeyResolver;
import dev.signmill.pipeline.internal.keys.StoreSource;
import dev.signmill.testing.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PsbtTest extends TransactionCase {
    private static final String MIXED = MixedPsbt.of(4);
    private static final String FIELD = "'psbt':'" + MIXED + "'";
    private static final String REPEATABLE = FIELD + ",'finalize':true,'aux':'" + "01".repeat(32) + "'";

    private static Request request(String key, String psbt) {
        return Request.sign(key, Payload.of(Psbt.parse(psbt).finalizing()));
    }

    @Test
    void theRolesOfBip174InEachEncoding() {
        JsonNode roles = Vectors.json("bip-0174/vectors.json").get("roles");
        byte[] tprv = Base58Check.decode(roles.get("master").asText()).orElseThrow();
        store.importKey(
                "master", ExtendedKey.fromBytes(Arrays.copyOfRange(tprv, 4, 78)).orElseThrow(), KeyPolicy.DEFAULT);
        for (String encoding : List.of("base64", "hex")) {
            String field = "'psbt':" + roles.at("/updater_sighash_all/result/" + encoding);
            JsonNode finished = ask(sign("master", field + ",'finalize':true"));
            String id = "c001dff12b319c432360072394690d2e9ef1a28a5d77e3f5346ecc46dff966cd";
            assertThat(finished)
                    .isEqualTo(json(
                            "{'psbt':%s,'signedInputs':[0,1],'complete':true,'signedTransaction':%s,'transactionId':'%s'}"
                                    .formatted(
                                            roles.at("/finalizer/result/" + encoding),
                                            roles.at("/extractor/result/hex"),
                                            id)));
            assertThat(ask(sign("master", field + ",'finalize':false")).fieldNames())
                    .toIterable()
                    .containsExactly("psbt", "signedInputs", "complete");
        }

        String psbt = roles.at("/updater_sighash_all/result/base64").asText();
        for (JsonNode key : Vectors.cases(roles.at("/signer_1/keys"), 2)) {
            String wif = key.get("wif").asText();
            byte[] secret = Arrays.copyOfRange(Base58Check.decode(wif).orElseThrow(), 1, 33);
            String name = wif.substring(0, 6);
            store.importKey(name, SigningKey.fromBytes(secret).orElseThrow(), KeyKind.SINGLE, KeyPolicy.DEFAULT);
            Result.Signed part = signed(Request.sign(name, Payload.of(Psbt.parse(psbt))));
            assertThat(part.signedInputs()).hasSize(1);
            assertThat(part.isComplete()).isFalse();
            assertThat(part.signature()).isEmpty();
            assertThat(part.recoveryId()).isEmpty();
            assertThat(part.signedTransaction()).isEmpty();
            psbt = part.psbt().orElseThrow();
        }
        assertThat(psbt).isEqualTo(roles.at("/signer_1/result/base64").asText());
    }

    /** Finalizing verifies each signature. */
    @Test
    void aMasterItsAccountAndAPathToThatSignMixedSchemesAlike() {
        store.importKey("account", Fixture.HD.derive(KeyPath.parse(MixedPsbt.ACCOUNT)), KeyPolicy.DEFAULT);
        List<JsonNode> answers = askAll(
                sign("hd", REPEATABLE),
                sign("account", REPEATABLE),
                sign("hd", "'path':'" + MixedPsbt.ACCOUNT + "'," + REPEATABLE),
                sign("hd", "'path':'" + MixedPsbt.path(1) + "'," + REPEATABLE),
                sign("hd", FIELD + ",'finalize':true"),
                sign("hot", FIELD));
        assertThat(answers.get(0).get("signedInputs")).isEqualTo(json("[0,1,2,3]"));
        assertThat(answers.get(0).has("signedTransaction")).isTrue();
        assertThat(answers.subList(1, 3)).containsOnly(answers.get(0));
        assertThat(answers.get(3).get("signedInputs")).isEqualTo(json("[1]"));
        assertThat(answers.get(3).get("complete").asBoolean()).isFalse();
        assertThat(answers.get(4).get("transactionId")).isEqualTo(answers.get(0).get("transactionId"));
        assertThat(answers.get(4).get("signedTransaction"))
                .isNotEqualTo(answers.get(0).get("signedTransaction"));
        assertThat(answers.get(5).at("/error/code").asText()).isEqualTo("bad_request");
    }

    @Test
    void allSignaturesGoToTheEngineAtOnceAndAFailedBatchIsRunAgainJobByJob() {
        List<Integer> sizes = new CopyOnWriteArrayList<>();
        pipeline.close();
        PipelineBuilder settings = settings().workers(1);
        settings.runner = operations -> {
            sizes.add(operations.size());
            if (operations.size() > 300) {
                throw new IllegalStateException("a fault");
            }
            return Engine.shared().run(operations);
        };
        pipeline = settings.build();
        String digest = Fixture.line(1).strip();
        List<JsonNode> answers = askAll(
                digest,
                sign("hd", "'finalize':true,'psbt':'" + MixedPsbt.of(300) + "'"),
                sign("hd", REPEATABLE),
                digest);
        assertThat(sizes).containsExactly(306, 1, 300, 4, 1);
        assertThat(answers.get(1).get("signedInputs")).hasSize(300);
        assertThat(answers.get(1).has("signedTransaction")).isTrue();
        assertThat(answers.subList(2, 4)).isEqualTo(askAll(sign("hd", REPEATABLE), digest));
    }

    @Test
    void eachSignatureObeysTheKeyAndEveryLeaseIsClosed() {
        store.importKey("no taproot", Fixture.HD, KeyPolicy.DEFAULT.withSchemes(Set.of(Scheme.ECDSA, Scheme.SCHNORR)));
        store.importKey("no ecdsa", Fixture.HD, KeyPolicy.DEFAULT.withSchemes(Set.of(Scheme.SCHNORR, Scheme.TAPROOT)));
        store.importKey("hd off", Fixture.HD, KeyPolicy.DEFAULT);
        store.disable("hd off");
        List<SigningKey> cached = cachedKeysOf("hd", "no taproot", "no ecdsa");

        assertRefused(sign("no taproot", FIELD), ErrorCode.NOT_PERMITTED, "with taproot");
        assertRefused(sign("no ecdsa", FIELD), ErrorCode.NOT_PERMITTED, "with ecdsa");
        assertRefused(sign("hd off", FIELD), ErrorCode.KEY_DISABLED, "disabled");
        assertThat(signed(request("no taproot", MixedPsbt.of(1))).isComplete()).isTrue();
        String overspent = HEX.formatHex(Psbt.parse(MIXED).toBytes()).replace("a086010000000000", "0100000000000000");
        assertRefused(sign("hd", "'psbt':'" + overspent + "'"), BAD_REQUEST, "psbt");
        assertWipedOnClosing(cached);
    }

    @Test
    void coinsThatTheKeysSchemesCannotSpendAreNoChange() {
        SigningKey key = Fixture.HD.derive(KeyPath.parse(MixedPsbt.path(0))).key();
        store.importKey("any", key, KeyKind.SINGLE, KeyPolicy.DEFAULT);
        store.importKey("ecdsa", key, KeyKind.SINGLE, KeyPolicy.DEFAULT.withSchemes(Set.of(Scheme.ECDSA)));
        BitcoinAddress taproot = BitcoinAddress.p2tr(key.publicKey(), BitcoinAddress.Network.MAIN);
        BitcoinAddress segwit = BitcoinAddress.p2wpkh(key.publicKey(), BitcoinAddress.Network.MAIN);

        assertThat(effectsOfPaying(taproot, "any")).containsExactly("fee");
        assertThat(effectsOfPaying(segwit, "ecdsa")).containsExactly("fee");
        assertThat(effectsOfPaying(taproot, "ecdsa")).containsExactly("transfer", "fee");
    }

    private List<String> effectsOfPaying(BitcoinAddress recipient, String key) {
        Psbt psbt = Psbt.parse(MixedPsbt.of(1, recipient.toBytes()));
        return LonePlan.of(dev.signmill.chains.internal.signing.Payload.of(psbt), KeyRef.of(key), store)
                .effects()
                .stream()
                .map(Effect::kind)
                .toList();
    }

    @Test
    void optionsAreHonouredOrRefused() {
        assertRefused(sign("hd", FIELD + ",'scheme':'ecdsa'"), BAD_REQUEST, "scheme does not go");
        assertRefused(sign("hd", FIELD + ",'format':'der'"), BAD_REQUEST, "format does not go");
        assertRefused(
                sign("hd", FIELD + ",'merkleRoot':'" + "00".repeat(32) + "'"), BAD_REQUEST, "merkleRoot does not go");
        assertRefused(sign("hd", FIELD + ",'hash':'sha256d'"), BAD_REQUEST, "its own hash");
        assertRefused(sign("hd", "'psbt':{}"), BAD_REQUEST, "must be a string");
        assertRefused(sign("hd", FIELD + ",'path':'" + "0/".repeat(252) + "0'"), BAD_REQUEST, "psbt");

        // In DER, an r with its top bit set has 33 bytes.
        String many = "'psbt':'" + HEX.formatHex(Psbt.parse(MixedPsbt.of(24)).toBytes()) + "'";
        assertThat(ask(sign("hd", many)).get("psbt").asText()).contains("3045022100");
        assertThat(ask(sign("hd", many + ",'lowR':true")).get("psbt").asText())
                .contains("30440220")
                .doesNotContain("3045022100");
    }

    @Test
    void itCountsAgainstTheBoundByItsSize() {
        Psbt psbt = Psbt.parse(MixedPsbt.of(24));
        assertThat(Request.sign("hd", Payload.of(psbt)).size())
                .isBetween(psbt.toBytes().length - 50, psbt.toBytes().length + 50);
    }

    /** The stages by hand, so that the store can change between the key's look-up and its children's. */
    @Test
    void childrenThatAreNotInMemoryComeThroughTheLoader() {
        StoreSource source = new StoreSource(() -> store);
        Queue<Batch> queue = new ArrayDeque<>();
        List<Job<?>> planned = new ArrayList<>();
        List<SigningKey> cached = new ArrayList<>();
        Stage loader = new KeyLoader(source, 1, Runnable::run, queue::add, planned::addAll);
        Stage first = new KeyResolver(
                source,
                loader,
                new Interpreting(
                        children -> {
                            assertThat(cached).isEmpty();
                            cached.addAll(cachedKeysOf("hd"));
                            store.disable("hot");
                            return source.leaseChildren(children);
                        },
                        loader,
                        planned::addAll));
        Job<Result> job = new RequestJob(request("hd", MIXED), new Patient());
        job.check();
        queue.add(Batch.of(List.of(job)));
        while (!queue.isEmpty()) {
            List<Job<?>> jobs = new ArrayList<>();
            queue.remove().moveTo(jobs);
            first.accept(jobs);
        }
        assertThat(planned).containsExactly(job);
        assertThat(job.cause()).isNull();
        assertThat(job.intent.plan().effects()).extracting(Effect::kind).containsExactly("transfer", "fee");
        assertThat(job.operations()).hasSize(4);
        assertThat(cached).isNotEmpty();
        cached.addAll(cachedKeysOf("hd"));
        job.dropLease();
        assertWipedOnClosing(cached);
    }

    /** The cache's own objects, for each key and the children that the PSBT names. */
    private List<SigningKey> cachedKeysOf(String... names) {
        List<SigningKey> keys = new ArrayList<>();
        for (String name : names) {
            IntStream.range(-1, 4).forEach(input -> {
                try (KeyLease lease = store.lease(KeyRef.of(name, input < 0 ? "m" : MixedPsbt.path(input)))) {
                    keys.add(lease.key(Scheme.SCHNORR));
                }
            });
        }
        return keys;
    }

    /** A key stays unwiped for as long as any lease on it is open. */
    private void assertWipedOnClosing(List<SigningKey> cached) {
        pipeline.close();
        store.close();
        assertThat(cached).allSatisfy(key -> assertThatIllegalStateException().isThrownBy(key::secret));
    }

    private static final class Patient implements Owner<Result> {
        @Override
        public boolean isCancelled() {
            return false;
        }

        @Override
        public void answered(List<Job<Result>> jobs) {}

        @Override
        public void release(int permits, long bytes) {}
    }
}
